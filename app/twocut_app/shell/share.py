"""The Share box: a link where one will do, and the scene as a file where it will not."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from twocut.browser import IN_BROWSER
from twocut.errors import LimitError
from twocut.safeguards import PAPER
from twocut_app.shell.address import current_link
from twocut_app.shell.registry import VIEWS
from twocut_app.state.links import Link, link_text
from twocut_app.state.work import RegionSettings
from twocut_app.state.workspace import OPENED_LESSON, Workspace
from twocut_app.transport.hosts import is_loopback
from twocut_app.widgets.files import Download
from twocut_app.widgets.markup import Content, notice, tag, trusted

if TYPE_CHECKING:
    from twocut.geometry.scene import Scene

# A longer text makes a code whose squares a phone cannot tell apart from the back of a room.
_MOST_QR_CHARACTERS = 700
_ON_THE_NETWORK = "It works for anyone who can reach this address."
_UNPUBLISHED = "Its address means “this computer”. For a class, put the site on a web host."
_ONLY_HERE = (
    "Its address means “this computer”. For a class, start twocut with ",
    tag("code", "--address 0.0.0.0", style="white-space:nowrap"),
    ". Share then gives the address for others, and a QR code of it.",
)


def share_content(workspace: Workspace, address: str, class_url: str | None = None) -> Content:
    """The Share box's content, for a page at `address`, which others reach at `class_url`."""
    if class_url is not None and _is_local(address):
        address = class_url
    if workspace.view == "learn" and (workspace.lesson or ("",))[0].startswith(OPENED_LESSON):
        return notice("A link cannot hold a lesson that you opened yourself. Send its file.")
    try:
        return _link_box(address, *_link(workspace))
    except LimitError as error:
        return _without_link(workspace, str(error)), _qr_code(address, address)


def _link(workspace: Workspace) -> tuple[str, str]:
    """The text after `#`, and what it opens. It holds the model unless a name will do."""
    from twocut_app.saved.document import linked_work

    entry = VIEWS[workspace.view]
    by_name = workspace.example is not None or workspace.is_served
    as_opened = workspace.at_root and workspace.safeguards == PAPER
    if workspace.view == "model":
        is_plain = workspace.region == RegionSettings() and len(workspace.nodes) == 1
        as_opened &= is_plain and workspace.text is None and workspace.notation == "book"
    if not entry.shows_model or (by_name and as_opened and not workspace.cut_choice.normals):
        return link_text(current_link(workspace)), f"This link opens {entry.link_opens}."
    holds = "It holds the model itself, with its cuts."
    try:
        text = link_text(Link(workspace.view, work=linked_work(workspace)))
    except LimitError:
        text = link_text(Link(workspace.view, work=linked_work(workspace, only_path=True)))
        holds = "The whole tree is too large for it, so it holds the way from the root to this LP."
    return text, f"This link opens {entry.link_opens}. {holds}"


def _without_link(workspace: Workspace, obstacle: str) -> Content:
    scene = _scene_on_show(workspace)
    if scene is None:
        return notice(obstacle, " A bug report, saved in Diagnose, holds it all in one file.")
    return [
        notice(
            obstacle, " Send the scene as a file: dropped on this page, it opens in the Sandbox."
        ),
        tag("p", Download("Save the scene file", "scene.json", lambda: _scene_text(scene))),
    ]


def _link_box(address: str, link: str, about: str) -> Content:
    url = f"{address}#{link}"
    box = tag("input", value=url, readonly=True, aria_label="Link")
    only_here = _UNPUBLISHED if IN_BROWSER else _ONLY_HERE
    copy = tag("button", "Copy", data_action="copy", class_="primary")
    return [
        tag("p", about),
        tag("div", tag("label", box, class_="field wide"), copy, class_="bar"),
        tag("p", only_here if _is_local(address) else _ON_THE_NETWORK, class_="muted"),
        _qr_code(url if len(url) <= _MOST_QR_CHARACTERS else address, address),
    ]


def _qr_code(url: str, address: str) -> Content:
    """A QR code of `url`, which is the link or else the server's bare `address`."""
    import segno

    if _is_local(address) or len(url) > _MOST_QR_CHARACTERS:
        return None
    # Dark on light in both themes, since not every phone reads the reverse.
    code = segno.make_qr(url).svg_inline(omitsize=True, light="#fff", svgclass=None, lineclass=None)
    remark = f"The code holds only the page's address, {address}" if url == address else None
    picture = tag("div", trusted(code), class_="qr-code", role="img", aria_label="QR code")
    return picture, remark and tag("p", remark, class_="muted")


def _is_local(address: str) -> bool:
    return is_loopback(urlsplit(address).hostname)


def _scene_on_show(workspace: Workspace) -> Scene | None:
    from twocut.separation.pairs import pair_scene

    if workspace.view == "sandbox":
        return workspace.scene
    if workspace.tableau is None or workspace.pair is None:
        return None
    choice = replace(workspace.cut_choice, normals=None, complemented=None)
    return replace(pair_scene(workspace.tableau, *workspace.pair), choice=choice)


def _scene_text(scene: Scene) -> str:
    from twocut_app.picture.export.scene_file import scene_text

    return scene_text(scene)
