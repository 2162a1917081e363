"""Makes the manual's pictures: drawings by `twocut plot`, an animation, and screenshots of the app.

`make.py` makes them all, and `make.py NAME ...` only those named. It needs the `test` extra, and
Chromium for the screenshots.
"""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))

from animation import write_animation  # noqa: E402

from support.browser import TWOCUT, Server, chromium, new_page, settle, visit  # noqa: E402

# A drawing's arguments to `twocut plot`.
WORKSHOP = "workshop --pair tables chairs"
DRAWINGS = {
    "first-cut-split": f"{WORKSHOP} --kind gmi --unlifted",
    "first-cut-triangle": f"{WORKSHOP} --kind triangle --side right --unlifted",
    "first-cut-lifted": f"{WORKSHOP} --kind triangle --side right",
}

ANIMATION = "turning-ray"

# A screenshot's link, the buttons to press, and a text that shows it is ready.
SCREENSHOTS = {
    "explore": ("view=explore&example=workshop", [], "New bound"),
    "explore-pairs": ("view=explore&example=lot-sizing", [], "New bound"),
    "sandbox": ("view=sandbox", [], "integer optimum"),
    "dive": ("view=dive&example=lot-sizing", ["Run"], "Finished: 10 of 10"),
    "diagnose": ("view=diagnose&example=big-m", [], "what a solution can do"),
    "model": ("view=model&example=textbook", ["Cut from the row of x1"], "Gomory's cut"),
    "learn": ("view=learn&lesson=cases&step=4", [], "Sandbox"),
}


def draw(name):
    arguments = [*DRAWINGS[name].split(), "--out", HERE / f"{name}.svg"]
    subprocess.run([*TWOCUT, "plot", *arguments], check=True)


def take_screenshots(names):
    """Save the screenshots with these names, and return the errors that the pages reported."""
    problems = []
    with Server() as server, chromium() as browser:
        for name in names:
            link, buttons, ready = SCREENSHOTS[name]
            page = visit(
                new_page(browser, problems, size=(1440, 810)), server.url, f"twocut=1&{link}"
            )
            for button in buttons:
                page.get_by_role("button", name=button, exact=True).click()
            page.get_by_text(ready).locator("visible=true").first.wait_for()
            page.mouse.move(800, 10)
            page.wait_for_timeout(1500)
            settle(page)
            page.screenshot(path=HERE / f"{name}.png")
            page.context.close()
    return problems


def main(names):
    known = [*DRAWINGS, ANIMATION, *SCREENSHOTS]
    if unknown := [name for name in names if name not in known]:
        return f"No picture is named {unknown[0]}. The names are {', '.join(known)}."
    names = names or known
    for name in names:
        if name in DRAWINGS:
            draw(name)
    if ANIMATION in names:
        write_animation(HERE / f"{ANIMATION}.svg")
    screenshots = [name for name in names if name in SCREENSHOTS]
    problems = take_screenshots(screenshots) if screenshots else []
    return "\n".join(problems) or 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
