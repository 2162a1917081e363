"""What the page says only when it is a static site."""

PRIVACY = (
    "twocut runs inside your browser. A model that you type or open never leaves this device, "
    "and after one visit the site works offline."
)
