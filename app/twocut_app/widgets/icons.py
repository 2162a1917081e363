"""Line icons, each one SVG path on a 24 × 24 square."""

ICONS = {
    "previous": "M15 6l-6 6 6 6",
    "next": "M9 6l6 6-6 6",
    "down": "M6 9l6 6 6-6",
    "close": "M6 6l12 12M18 6L6 18",
    "check": "M5 13l4 4L19 7",
    "plus": "M12 5v14M5 12h14",
    "minus": "M5 12h14",
    "undo": "M9 5L4 10l5 5M4 10h11a4.5 4.5 0 010 9h-4",
    "redo": "M15 5l5 5-5 5M20 10H9a4.5 4.5 0 000 9h4",
    "play": "M7 5l12 7-12 7z",
    "pause": "M8 5v14M16 5v14",
    "step": "M6 5l9 7-9 7zM19 5v14",
    "stop": "M6 6h12v12H6z",
    "fit": "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
    "download": "M12 4v11M7 11l5 5 5-5M5 20h14",
    "upload": "M12 16V5M7 9l5-5 5 5M5 20h14",
    "link": "M9 15l6-6M11 6l1-1a4.9 4.9 0 017 7l-1 1M13 18l-1 1a4.9 4.9 0 01-7-7l1-1",
    "moon": "M20 14A8 8 0 1110 4a6.5 6.5 0 0010 10z",
    "sun": "M12 8a4 4 0 100 8 4 4 0 000-8M12 2v2M12 20v2M2 12h2M20 12h2"
    "M5 5l1.5 1.5M19 19l-1.5-1.5M5 19l1.5-1.5M19 5l-1.5 1.5",
    "help": "M12 2a10 10 0 100 20 10 10 0 000-20M9 9.5a3 3 0 114.5 2.6c-1 .6-1.5 1-1.5 2"
    "M12 17.5v.1",
}
