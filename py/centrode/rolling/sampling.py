"""Points along a pair: as few as keep within tolerance, and one on every corner."""

import math
from dataclasses import dataclass

import numpy as np

from centrode import tolerances
from centrode.arrays import TURN, Floats, Points, running_total, spin, subdivide
from centrode.rolling.pair import WHEELS, Pair, State, Wheel
from centrode.rolling.panels import Panels, nodes_between

_STEPS_PER_LOBE = 48
_BEND_PER_CHORD = math.radians(2)


@dataclass(frozen=True)
class Samples:
    """`motion` covers one lobe, both ends included. Each pitch curve goes round its wheel."""

    motion: State
    pitch: dict[Wheel, Points]


def sample(pair: Pair) -> Samples:
    survey = pair.state(nodes_between(pair.table.edges).ravel())
    steps = np.maximum(
        np.maximum(1, survey.ratio) / tolerances.MOTION_STEP,
        # Straight lines between steps stray from Φ by η′h²/8.
        np.sqrt(np.abs(survey.acceleration) / (8 * tolerances.CHORD)),
    )
    t = _spread(pair, np.maximum(steps, _STEPS_PER_LOBE / pair.period))
    return Samples(_over_lobe(pair, t), {w: _pitch_curve(pair, survey, w) for w in WHEELS})


def _spread(pair: Pair, density: Floats) -> Floats:
    """Driver angles over a lobe, `density` to the radian at each node of the table."""
    edges = pair.table.edges
    weights = Panels(edges, density).weights.ravel()
    cells, total = running_total(weights), running_total(weights * density)
    fixed = np.concatenate([[0.0], pair.corners[0][pair.corners[0] > 0], [pair.period]])
    at_fixed = np.interp(fixed, cells, total)
    counts = np.ceil(np.diff(at_fixed) - 1e-9).clip(1).astype(np.intp)
    t = np.interp(subdivide(at_fixed, counts), total, cells)
    t[np.concatenate([[0], np.cumsum(counts)])] = fixed
    return t


def _over_lobe(pair: Pair, t: Floats) -> State:
    """The state from 0 to the period, whose last entry belongs to this lobe and not the next."""
    return State(pair.center_distance, t, *pair.table(t))


def _pitch_curve(pair: Pair, survey: State, wheel: Wheel) -> Points:
    curvature = np.abs(survey.curvature(wheel))
    # A chord of length c strays by κc²/8. Half the tolerance is kept for where κ changes fast.
    per_length = np.sqrt(curvature / (4 * tolerances.CHORD * pair.size))
    density = np.maximum(per_length, curvature / _BEND_PER_CHORD) * survey.speed
    lobe = _over_lobe(pair, _spread(pair, density + 1e-6))
    points, count = lobe.pitch_point(wheel), pair.lobes[WHEELS.index(wheel)]
    turns = np.abs(lobe.angle(wheel))
    if pair.circular:  # A circle closes even where its lobes do not fit it.
        count = math.ceil(TURN / turns[-1] - 1e-9)
    copies = spin(-lobe.angle(wheel)[-1] * np.arange(count))[:, None]
    if not pair.closed:
        return (copies * points).ravel()
    within_turn = turns[:-1] + turns[-1] * np.arange(count)[:, None] < TURN - 1e-9
    return (copies * points[:-1])[within_turn]


def whole_motion(pair: Pair, lobe: State) -> State:
    """The steps of `lobe`, repeated until both wheels have made a full turn."""
    count = max(pair.lobes[0], math.ceil(TURN / pair.advance - 1e-6))
    lobes = np.arange(count)[:, None]

    def repeated(values: Floats, gain: float = 0.0) -> Floats:
        return np.append(values[:-1] + gain * lobes, values[-1] + gain * (count - 1))

    return State(
        pair.center_distance,
        repeated(lobe.t, pair.period),
        repeated(lobe.radius),
        repeated(lobe.slope),
        repeated(lobe.bend),
        repeated(lobe.advance, pair.advance),
        repeated(lobe.arc, pair.lobe_length),
    )
