"""From a design to its result."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from centrode.design import Design
from centrode.messages import blaming, say
from centrode.result import Result
from centrode.rolling.findings import find_gap, find_jam
from centrode.rolling.mate import roll
from centrode.rolling.sampling import sample


def solve(design: Design | Mapping[str, Any]) -> Result:
    """Solve a design. Raises DesignError when it cannot even be drawn."""
    if not isinstance(design, Design):
        design = Design.from_dict(design)
    shape = design.shape
    with blaming(shape.main_key):
        pair = roll(shape.source())
    samples = sample(pair)
    findings = []
    if gap := find_gap(pair, samples):
        findings.append(dataclasses.replace(gap, remedy=shape.closing_changes(pair)))
    if jam := find_jam(pair, samples, say(shape.jam_advice)):
        findings.append(jam)
    return Result(design, tuple(findings), pair, samples)
