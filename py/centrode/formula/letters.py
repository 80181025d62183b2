"""The letters of a formula that become sliders, with first values that tend to work."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from centrode.formula.jets import PERIODIC
from centrode.formula.parser import Node

_FIRST_VALUES = {"count": 2.0, "divisor": 8.0, "amplitude": 0.2, "other": 1.0}


@dataclass(frozen=True)
class Letter:
    """`whole` marks a frequency or an exponent, whose slider steps through whole numbers."""

    name: str
    value: float
    whole: bool


def find_letters(tree: Node, given: Mapping[str, float] | None) -> tuple[Letter, ...]:
    """The slider letters in order of appearance, valued from `given` where it names them.

    `e` is Euler's number and no slider while it only ever stands under an exponent. Otherwise
    it is a slider that starts at Euler's number, so both readings of `1 - e cos t` are in reach.
    """
    given = given or {}
    roles: dict[str, str] = {}
    for name, role in _roles(tree, "other"):
        if role != "base" or name not in ("e", "E") or name in given:
            roles.setdefault(name, role if role in _FIRST_VALUES else "other")
    other_case = {key.swapcase(): value for key, value in given.items() if key not in roles}
    letters = []
    for name, role in roles.items():
        first = math.e if name == "e" else _FIRST_VALUES[role]
        value = given.get(name, other_case.get(name, first))
        letters.append(Letter(name, value, role == "count" and float(value).is_integer()))
    return tuple(letters)


def _varies(node: Node) -> bool:
    return any(part.kind == "variable" for part in node.walk())


def _roles(node: Node, role: str) -> Iterator[tuple[str, str]]:
    if node.kind == "letter":
        yield node.name, role
    for index, child in enumerate(node.children):
        inner = role
        if node.kind in PERIODIC:
            inner = "count"
        elif node.kind == "power":
            inner = "base" if index == 0 else "other" if _varies(child) else "count"
        elif node.kind == "reciprocal":
            inner = "divisor"
        elif node.kind == "sum" and not _varies(child):
            inner = "other"
        elif node.kind == "product" and role != "count":
            waves = any(part.kind in PERIODIC for part in node.walk())
            inner = "amplitude" if waves else role
        yield from _roles(child, inner)
