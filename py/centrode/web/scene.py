"""Everything that the page draws for a result. The page only turns and places it."""

import math
from typing import Any

import numpy as np

from centrode.arrays import TURN, Points
from centrode.families.base import Dimension
from centrode.messages import Finding, say
from centrode.result import Result
from centrode.rolling.pair import WHEELS, Pair, State, Wheel
from centrode.web.teeth_scene import contact_paths, teeth_plots

#: Plots and traced paths stop after this many lobes, where they would only blur.
_MOST_LOBES_SHOWN = 60
_HEADLINES = {
    None: "Checking the mesh…",
    "runs": "Runs",
    "runs, with cautions": "Runs, with cautions",
    "does not run": "Does not run",
}
_IN_THE_FORM = ("backlash", "pressure_angle", "addendum", "dedendum", "root_radius")
_BREAK = complex(math.nan, math.nan)


def scene(result: Result) -> dict[str, Any]:
    pair, lobe = result.pair, result.samples.motion
    shown = pair.cycle_lobes if pair.cycle_lobes <= _MOST_LOBES_SHOWN else max(pair.lobes)
    marks = _mark_states(pair, lobe)
    return {
        "closed": pair.closed,
        "period": pair.period,
        "cycle": pair.cycle_lobes * pair.period,
        "lobesShown": min(shown, _MOST_LOBES_SHOWN),
        # The faster wheel takes about eight seconds to a turn.
        "pace": TURN / 8 / max(1, pair.advance / pair.period),
        "motion": {
            "t": lobe.t,
            "angle": lobe.angle("driven"),
            "radius": lobe.radius,
        },
        "wheels": {wheel: _wheel(result, wheel, marks) for wheel in WHEELS},
        "bounds": _bounds(result),
        "plots": _plots(lobe)
        | (teeth_plots(result.mesh, result.report, lobe) if result.mesh else {}),
        "findings": [_finding(result, finding) for finding in result.findings],
        "dimensions": _figures(result.labelled_dimensions),
        "teeth": _teeth(result),
    }


def _teeth(result: Result) -> dict[str, Any] | None:
    """The verdict is None while the teeth wait to be verified."""
    if not result.design.teeth:
        return None
    verdict = result.verdict
    return {
        "module": result.mesh.layout.rack.module if result.mesh else None,
        "verdict": verdict,
        "headline": say(_HEADLINES[verdict]),
        "figures": _figures([f for f in result.labelled_teeth if f.key not in _IN_THE_FORM]),
        "contacts": contact_paths(result.report) if result.report else None,
    }


def _figures(figures: list[Dimension]) -> list[dict[str, Any]]:
    return [
        {
            "key": figure.key,
            "label": say(figure.label),
            "value": figure.value,
            "text": format_figure(figure.value),
            "unit": say(figure.unit),
        }
        for figure in figures
    ]


def format_figure(value: float) -> str:
    if isinstance(value, int):
        return str(value)
    return say("{value:.3f}" if abs(value) >= 10 else "{value:.4f}", value=value)


def _wheel(result: Result, wheel: Wheel, marks: State) -> dict[str, Any]:
    pair, lobe = result.pair, result.samples.motion
    contacts = lobe.pitch_point(wheel)
    axle, pitch = pair.axle(wheel), result.samples.pitch[wheel]
    has_gap = bool(pair.radial_gap or (pair.angular_gap and wheel == "driven"))
    return {
        "axle": [axle.real, axle.imag],
        # Filled to its axle, a wheel with a gap shows that as a missing slice.
        "body": [np.append(pitch, 0) if has_gap else body(result, wheel)],
        "open": has_gap,
        "pitch": pitch if has_gap else np.append(pitch, pitch[0]),
        "lobe": contacts,
        "marks": _marks(pair, wheel, marks),
        # The point whose path is worth drawing: the farthest from the axle, a vertex if any.
        "traced": contacts[[np.abs(contacts).round(9).argmax()]],
    }


def body(result: Result, wheel: Wheel) -> Points:
    return result.mesh.outlines[wheel].ring if result.mesh else result.samples.pitch[wheel]


def _mark_states(pair: Pair, lobe: State) -> State:
    """Equal steps of arc length: about two dozen round the smaller wheel."""
    fewest, most = sorted(pair.lobes)
    per_lobe = max(1, min(2 * math.ceil(12 / fewest), 240 // most))
    t = np.interp(np.linspace(0, pair.lobe_length, per_lobe, endpoint=False), lobe.arc, lobe.t)
    return pair.state(np.add.outer(pair.period * np.arange(most), t).ravel())


def _marks(pair: Pair, wheel: Wheel, marks: State) -> Points:
    """Ticks towards the axle. Without slip, each meets its partner in one straight line."""
    foot = marks.pitch_point(wheel)[np.abs(marks.angle(wheel)) < TURN - 1e-6]
    radius = np.abs(foot)
    head = foot * (1 - np.minimum(0.03 * pair.size, 0.25 * radius) / radius)
    return np.column_stack([foot, head, np.full(len(foot), _BREAK)]).ravel()


def _bounds(result: Result) -> dict[str, list[float]]:
    """Left, bottom, right and top of all that moves, with both axles or either wheel fixed."""
    a = result.center_distance
    driver, driven = (float(np.abs(body(result, wheel)).max()) for wheel in WHEELS)
    height = max(driver, driven)
    return {
        "axles": [-driver, -height, a + driven, height],
        "driven": [-driver, -a - driver, 2 * a + driver, a + driver],
        "driver": [-a - driven, -a - driven, a + driven, a + driven],
    }


def _plots(lobe: State) -> dict[str, Any]:
    """Each plot's lines over one lobe."""
    plots = {
        "angle": [np.degrees(lobe.advance)],
        "ratio": [lobe.ratio],
        "acceleration": [lobe.acceleration],
        "obliquity": [np.degrees(np.abs(lobe.obliquity))],
        "curvature": [lobe.curvature("driven"), lobe.curvature("driver")],
    }
    return {name: {"t": lobe.t, "lines": lines} for name, lines in plots.items()}


def _finding(result: Result, finding: Finding) -> dict[str, Any]:
    """With `mark`, its place on the driven wheel, where it stays as the wheels turn."""
    data = result.finding_to_dict(finding)
    if finding.point is not None:
        origin, rotation = result.pair.state(np.array([finding.driver_angle])).placement("driven")
        data["mark"] = (finding.point - origin) / rotation
    return data
