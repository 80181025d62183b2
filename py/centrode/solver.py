"""From a design to its result.

The code for teeth is imported on first use, here and elsewhere, to shorten the browser's start.
"""

import dataclasses
from collections.abc import Mapping
from typing import Any

from centrode.design import Design
from centrode.messages import Finding, Remedy, blaming, say
from centrode.result import Result
from centrode.rolling.findings import find_gap, find_jam
from centrode.rolling.mate import MeshError, roll
from centrode.rolling.pair import Pair
from centrode.rolling.sampling import sample
from centrode.steps import Steps, finish


def solve(design: Design | Mapping[str, Any]) -> Result:
    """Solve a design, and verify any teeth. Raises DesignError when it cannot even be drawn."""
    return finish(
        checked(draft(design if isinstance(design, Design) else Design.from_dict(design)))
    )


def draft(design: Design) -> Result:
    """The quick part: the pair, with any teeth as the rack cuts them, and no verdict on those."""
    shape, pair = design.shape, _rolled(design)
    samples = sample(pair)
    findings = []
    if gap := find_gap(pair, samples):
        remedy = Remedy(say("Use the nearest that closes"), shape.closing_changes(pair))
        findings.append(dataclasses.replace(gap, remedy=remedy))
    if jam := find_jam(pair, samples, say(shape.jam_advice)):
        findings.append(dataclasses.replace(jam, remedy=shape.jam_remedy()))
    faulty = bool(findings)
    findings += shape.notes()
    if faulty or not design.teeth:
        return Result(design, tuple(findings), pair, samples)

    from centrode.teeth.layout import lay_out
    from centrode.teeth.making import rough_mesh

    with blaming("teeth"):
        layout = lay_out(pair, samples.motion, design.teeth)
        mesh = rough_mesh(layout)
    if abs(layout.pair.size / pair.size - 1) > 1e-9:
        message = say(
            "To fit {count} teeth of module {module}, the pair is resized: the {size} "
            "goes from {old:.3f} to {new:.3f} mm. Clear the module to keep the size.",
            size=say("travel per radian") if pair.is_rack else say("centre distance"),
            count=layout.counts[0],
            module=layout.rack.module,
            old=pair.center_distance,
            new=layout.pair.center_distance,
        )
        findings.append(Finding("resized", message, "note"))
        samples = sample(layout.pair)
    return Result(design, tuple(findings), layout.pair, samples, mesh)


def _rolled(design: Design) -> Pair:
    try:
        with blaming(design.shape.main_key):
            return roll(design.shape.source(), design.mesh)
    except MeshError as error:
        error.field = "mesh"
        if error.slower:
            error.remedy = Remedy(say("Enlarge the ring"), design.shape.slower(error.slower))
        raise


def checked(result: Result) -> Steps[Result]:
    """The slow part: relieve and verify a draft's teeth."""
    if not result.mesh:
        return result
    from centrode.teeth.findings import teeth_findings
    from centrode.teeth.making import finished

    with blaming("teeth"):
        report = yield from finished(result.mesh)
    findings = (*teeth_findings(report, result.samples.motion), *result.findings)
    return dataclasses.replace(result, findings=findings, mesh=report.mesh, report=report)
