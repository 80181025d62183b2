"""The letters of a formula that become sliders, with first values that tend to work."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from centrode.formula.jets import PERIODIC
from centrode.formula.parser import Node, parse

_FIRST_VALUES = {"frequency": 2.0, "exponent": 2.0, "divisor": 8.0, "amplitude": 0.2, "other": 1.0}
_DECIMAL = re.compile(r"[0-9]*[.,][0-9]+(?![0-9]*[eE][-+]?[0-9])")


@dataclass(frozen=True)
class Letter:
    """`whole` marks a frequency or an exponent, whose slider steps through whole numbers."""

    name: str
    value: float
    whole: bool


def find_letters(tree: Node, given: Mapping[str, float] | None) -> tuple[Letter, ...]:
    """The slider letters in order of appearance, valued from `given` where it names them.

    `e` is Euler's number and no slider while it only ever stands under an exponent. Otherwise
    it is a slider, which starts at Euler's number unless it scales a wave, as in `1 - e cos t`.
    """
    given = given or {}
    roles: dict[str, str] = {}
    uses = [(node.name, role) for node, role in _roles(tree, "other") if node.name]
    for name, role in uses:
        if role != "base" or name not in ("e", "E") or name in given:
            roles.setdefault(name, role if role in _FIRST_VALUES else "other")
    other_case = {key.swapcase(): value for key, value in given.items() if key not in roles}
    letters = []
    for name, role in roles.items():
        first = _FIRST_VALUES[role]
        if name == "e":
            first = _FIRST_VALUES["amplitude"] if (name, "amplitude") in uses else math.e
        value = given.get(name, other_case.get(name, first))
        letters.append(
            Letter(name, value, role in ("frequency", "exponent") and float(value).is_integer())
        )
    return tuple(letters)


def whole_frequencies(text: str, values: Mapping[str, float]) -> tuple[str, dict[str, float]]:
    """The formula and its letters, with each factor of t under a sine or its kin rounded."""
    rounded = dict(values)
    nodes = [node for node, role in _roles(parse(text), "other") if role == "frequency"]
    for node in sorted(nodes, key=lambda node: -node.position):
        if node.name in rounded:
            rounded[node.name] = float(round(rounded[node.name]) or 1)
        elif written := _DECIMAL.match(text, node.position):
            text = f"{text[: node.position]}{round(node.value) or 1}{text[written.end() :]}"
    return text, rounded


def varies(node: Node) -> bool:
    return any(part.kind == "variable" for part in node.walk())


def _roles(node: Node, role: str) -> Iterator[tuple[Node, str]]:
    if node.kind in ("letter", "number"):
        yield node, role
    for index, child in enumerate(node.children):
        inner = role
        if node.kind in PERIODIC:
            inner = "frequency"
        elif node.kind == "power":
            inner = "base" if index == 0 else "other" if varies(child) else "exponent"
        elif node.kind == "reciprocal":
            inner = "divisor"
        elif node.kind == "sum" and not varies(child):
            inner = "other"
        elif node.kind == "product" and role not in ("frequency", "exponent"):
            waves = any(part.kind in PERIODIC for part in node.walk())
            inner = "amplitude" if waves else role
        yield from _roles(child, inner)
