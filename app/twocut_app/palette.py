"""One colour for each meaning, after Okabe and Ito's colour-blind-safe set."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Palette:
    background: str
    surface: str  # Panels beside the plane.
    line: str  # Rules, grids and cells with nothing in them.
    ink: str  # Text, and the point f.
    muted: str  # Secondary text, lattice points, continuous rays.
    cut: str  # The two-row body and its lifted cut.
    unlifted: str  # The same cut before lifting.
    gmi: str  # The GMI split and its cut.
    integer: str  # Integer rays, and what lifting does with them.
    cone: str  # The cone of the rays, and its corner polyhedron.
    best: str  # The best cut.
    invalid: str  # Errors, invalid cuts, and lattice points inside a body.
    highlight: str  # Whatever is pointed at or selected, and the known solution.

    def css(self) -> str:
        """The declarations of a CSS variable for each colour, such as `--cut`."""
        return " ".join(f"--{role}: {colour};" for role, colour in vars(self).items())


LIGHT = Palette(
    background="#ffffff",
    surface="#f6f7f9",
    line="#d9dde3",
    ink="#16191d",
    muted="#5b6470",
    cut="#0072b2",
    unlifted="#56b4e9",
    gmi="#c98200",
    integer="#008a63",
    cone="#7554d6",
    best="#b5548c",
    invalid="#d03a00",
    highlight="#f0e442",
)
DARK = Palette(
    background="#14171b",
    surface="#1d2127",
    line="#363c45",
    ink="#eef1f5",
    muted="#a3adba",
    cut="#4aa8f0",
    unlifted="#b5dcf7",
    gmi="#f0b02a",
    integer="#2ec99c",
    cone="#a892ff",
    best="#e08fbd",
    invalid="#ff7043",
    highlight="#f0e442",
)
