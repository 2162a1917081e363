"""Takes the manual's pictures from the running app. Needs the `test` extra and Chromium."""

import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))

from support.browser import Server, chromium, new_page, settle, visit  # noqa: E402

# A picture's link, the buttons to press, and a text that shows it is ready.
PICTURES = {
    "explore": ("view=explore&example=workshop", [], "New bound"),
    "explore-pairs": ("view=explore&example=lot-sizing", [], "New bound"),
    "sandbox": ("view=sandbox", [], "integer optimum"),
    "dive": ("view=dive&example=lot-sizing", ["Run"], "Finished: 10 of 10"),
    "diagnose": ("view=diagnose&example=facility", [], "pairs"),
    "learn": ("view=learn&lesson=cases&step=4", [], "Sandbox"),
}


def main():
    problems = []
    with Server() as server, chromium() as browser:
        for name, (link, buttons, ready) in PICTURES.items():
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
    return "\n".join(problems) or 0


if __name__ == "__main__":
    sys.exit(main())
