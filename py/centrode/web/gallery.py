"""The examples: every system in the papers, and the classics."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Example:
    """`compared` is the dimension shown on its card, and `printed` the paper's value for it."""

    title: str
    design: dict[str, Any]
    place: str = ""
    compared: str = "center_distance"
    printed: str | None = None


@dataclass(frozen=True)
class Collection:
    title: str
    examples: tuple[Example, ...]
    authors: str = ""
    paper: str = ""
    note: str = ""


def _polygon(title: str, sides: int, arcs: int, place: str, printed: str | None) -> Example:
    design = {"family": "polygon", "sides": sides, "arcs": arcs, "center_distance": 100}
    return Example(title, design, place, "circumradius", printed)


def _hearts(title: str, growth: float, place: str, printed: str | None) -> Example:
    design = {"family": "spiral", "growth": growth, "scale": 1}
    return Example(title, design, place, printed=printed)


def _law(title: str, function: str, place: str, **letters: float) -> Example:
    design = {"family": "transfer", "function": function, "parameters": letters}
    return Example(title, design, place, "ratio_max")


def _ellipse(title: str, eccentricity: float, lobes: list[int]) -> Example:
    design = {"family": "ellipse", "eccentricity": eccentricity, "lobes": lobes, "semi_major": 50}
    return Example(title, design)


def _generator(title: str, function: str, end: float) -> Example:
    design = {"family": "segment", "function": function, "x_end": end, "teeth": {}}
    return Example(title, design, f"y = {function}", "ratio_max")


_POWERS = "t + (cos(n t/4)/A)^n1 + (sin(n t/4)/B)^n2"

GALLERY = (
    Collection(
        "Polygons on closed profiles",
        authors="Kresan, Pylypaka, Ruzhylo, Rogovskii, Trokhaniak",
        paper="External rolling of a polygon on closed curvilinear profile",
        note="The paper cuts 41.7675 short to 41.76. It rules the triangle out.",
        examples=(
            _polygon("Square on four arcs", 4, 4, "Fig. 3", "62.27"),
            _polygon("Square on one arc", 4, 1, "Fig. 2", "95.28"),
            _polygon("Square on eight arcs", 4, 8, "Fig. 4a", "41.76"),
            _polygon("Square on sixteen arcs", 4, 16, "Fig. 4b", "25.13"),
            _polygon("Hexagon on six arcs", 6, 6, "Fig. 5a", "54.93"),
            _polygon("Pentagon on three arcs", 5, 3, "Fig. 5b", "71.47"),
            _polygon("A triangle jams", 3, 3, "", None),
        ),
    ),
    Collection(
        "Logarithmic-spiral hearts",
        authors="Kresan, Pylypaka, Grischenko, Babka (2020)",
        paper="A special case of congruent centroids of noncircular wheels formed by arcs of "
        "the logarithmic spiral",
        examples=(
            _hearts("Hearts, b = 1", 1, "Figs. 2, 3", "24.14"),
            _hearts("Hearts, b = 0.75", 0.75, "Fig. 4a", "11.55"),
            _hearts("Hearts, b = 0.5", 0.5, "Fig. 4b", "5.81"),
            _hearts("Hearts, b = 0.25", 0.25, "Fig. 4c", "3.193"),
            _hearts("The limit b = 0: circles", 0, "", None),
        ),
    ),
    Collection(
        "Wheels from a transfer function",
        authors="Legeta (2014)",
        paper="The description and construction of the conjugate centroids nonround gears",
        note="The paper prints laws but no dimensions. Its equation (11) is missing from our copy.",
        examples=(
            _law("Half speed", "t/2 + sin(t)/7 + sin(2t)/9 + 2 sin(3t)/31", "Eq. (9)"),
            _law("Fifteen ripples", "1 + t + sin(15t)/65", "Fig. 5a"),
            _law("Twenty-five ripples", "1 + t + sin(25t)/165", "Fig. 5b"),
        ),
    ),
    Collection(
        "Powers of sine and cosine",
        authors="Legeta, Shoman (2016)",
        paper="Geometric modeling of centroid noncircular gears by transfer function",
        note="Equations (11) to (14) are read from a poor scan. The paper prints no dimensions.",
        examples=(
            _law("Three lobes", _POWERS, "Eq. (11), Fig. 2a", A=3, B=2, n=12, n1=3, n2=3),
            _law("A law with a gap", _POWERS, "Eq. (11), Fig. 2b", A=3, B=2, n=11, n1=3, n2=5),
            _law("One lobe", _POWERS, "Eq. (12)", A=2, B=3, n=4, n1=2, n2=3),
            _law("Five lobes", _POWERS, "Eq. (13)", A=3, B=2, n=10, n1=2, n2=2),
            _law("Nine lobes", "1 + t + sin(9t)/25", "Eq. (14)"),
        ),
    ),
    Collection(
        "Classics",
        examples=(
            _ellipse("Twin ellipses", 0.5, [1, 1]),
            _ellipse("Ellipse and oval", 0.2, [1, 2]),
            _ellipse("Oval and trefoil", 0.2, [2, 3]),
            Example("Eccentric circle", {"family": "eccentric", "radius": 40, "offset": 10}),
            Example(
                "Hearts, two lobes on three", {"family": "spiral", "lobes": [2, 3], "scale": 25}
            ),
            Example("A pebble", {"family": "polar"}),
        ),
    ),
    Collection(
        "Rings, roads and sectors",
        note="The sectors are function generators, the use that Legeta's papers name.",
        examples=(
            Example(
                "Ellipse in a ring",
                {
                    "family": "ellipse",
                    "eccentricity": 0.2,
                    "lobes": [1, 3],
                    "semi_major": 50,
                    "mesh": "internal",
                },
            ),
            Example(
                "Square wheel on its road",
                {"family": "polygon", "circumradius": 50, "mesh": "rack"},
                compared="travel",
            ),
            _generator("Logarithm", "ln(x)", 4),
            _generator("Square", "x^2", 3),
            _generator("Reciprocal", "1/x", 2.5),
            Example("Quick return", {"family": "quick_return"}, compared="ratio_max"),
        ),
    ),
    Collection(
        "With teeth",
        note="Any design can have them. Bäsel's pair (arXiv 1905.02642) is the published check.",
        examples=(
            Example("Square gears", {"family": "polygon", "teeth": {}}),
            Example("Heart gears", {"family": "spiral", "teeth": {}}),
            Example("Elliptical gears", {"family": "ellipse", "teeth": {"count": 31}}),
            Example(
                "Bäsel's example",
                {
                    "family": "transfer",
                    "function": "t - (2 - √2) sin t",
                    "teeth": {"count": 14, "module": 2, "dedendum": 1.2, "root_radius": 0.3},
                },
            ),
        ),
    ),
)
