"""Fit a table of a motion with a few points of the `motion` family."""

import math
import warnings
from fractions import Fraction
from typing import Any

import numpy as np

from centrode.arrays import TURN, Floats
from centrode.families.motion import Motion
from centrode.messages import DesignError, say

_GRID = 720
_MOST_POINTS = 60
_CLOSENESS = 3e-4


def fit_motion(t: Floats, values: Floats, are_angles: bool) -> tuple[dict[str, Any], float]:
    """The design, and the greatest share by which its ratio differs from the table's.

    `values` are the mate's angles or the ratios. Less than a turn makes sector gears.
    """
    t, values = _ordered(t, values)
    span = float(t[-1])
    if span > TURN * 1.001 or span < math.radians(10):
        raise DesignError(
            say("The table covers {span:.4g}°. Give from 10° to one turn.", span=math.degrees(span))
        )
    closed = span > math.radians(320) or span + 1.01 * np.diff(t).max() >= TURN
    grid = np.linspace(0, TURN if closed else span, _GRID + 1)
    ratio = _ratio_on(grid, t, values, are_angles, closed)
    if ratio.min() < 1e-3:
        raise DesignError(
            say(
                "The mate stops or runs backwards near {angle:.0f}° in the table. "
                "It must keep moving forwards.",
                angle=math.degrees(grid[ratio.argmin()]),
            )
        )
    keys: dict[str, Any] = (
        {"lobes": _lobes(ratio[:-1])} if closed else {"span": round(math.degrees(span), 6)}
    )
    lobes = keys.get("lobes", (1,))[0]
    angles = np.linspace(0, 360, _GRID + 1)
    wanted = np.log(np.interp(grid / lobes, grid, ratio))
    chosen = np.zeros(_GRID + 1, bool)
    chosen[: _GRID + (not closed) : _GRID // 4] = True
    while True:
        points = zip(angles[chosen].tolist(), np.exp(wanted[chosen]).round(5).tolist(), strict=True)
        law = Motion(ratios=tuple(points), **keys)
        logarithm = law.logarithm()
        misses = np.abs(logarithm(grid / lobes) - wanted)
        knots = np.append(np.flatnonzero(chosen[:-1]), _GRID)
        misses_by_span = np.maximum.reduceat(misses, knots[:-1]) * (np.diff(knots) > 2)
        worst = int(misses_by_span.argmax())
        if misses_by_span[worst] < _CLOSENESS or chosen.sum() >= _MOST_POINTS:
            break
        chosen[(knots[worst] + knots[worst + 1]) // 2] = True
    off = float(np.abs(law.scale(logarithm) * np.exp(logarithm(grid)) / ratio - 1).max())
    return {"family": "motion", "ratios": [list(point) for point in law.ratios], **keys}, off


def _ordered(t: Floats, values: Floats) -> tuple[Floats, Floats]:
    """By rising angle, counted from the first, and without repeated rows."""
    t, values = np.unique(np.column_stack([t, values]), axis=0).T
    if len(t) < 4:
        raise DesignError(say("The table has too few rows. Give four or more."))
    if not np.diff(t).all():
        raise DesignError(
            say(
                "The angle {angle:.6g}° has two different rows. Keep one.",
                angle=math.degrees(t[np.diff(t).argmin()]),
            )
        )
    return t - t[0], values


def _ratio_on(grid: Floats, t: Floats, values: Floats, are_angles: bool, closed: bool) -> Floats:
    from scipy.interpolate import splev, splrep

    if are_angles:
        values = np.abs(
            np.unwrap(values) - values[0] if np.ptp(values) < TURN else values - values[0]
        )
    if len(t) > 2 * _GRID:
        starts = np.arange(1, len(t) - 1, len(t) // _GRID)
        counts = np.diff(starts, append=len(t) - 1)
        t, values = (
            np.concatenate([v[:1], np.add.reduceat(v[:-1], starts) / counts, v[-1:]])
            for v in (t, values)
        )
    # Sixth differences of evenly spaced rows hold little but their rounding and noise.
    even = len(t) > 30 and np.ptp(np.diff(t[1:-1])) < 0.05 * np.diff(t).mean()
    noise = 1.5 * float(np.median(np.abs(np.diff(values, 6)))) / math.sqrt(924) if even else 0.0

    def spline(x: Floats, y: Floats, periodic: bool) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return splrep(x, y, s=1.2 * len(x) * noise**2, per=periodic, k=5 if len(x) > 8 else 3)

    trend = 0.0
    if closed:
        if are_angles:
            trend = float(splev([TURN], spline(t, values, False))[0]) / TURN
            nearest = Fraction(trend).limit_denominator(12)
            trend = float(nearest) if abs(nearest - trend) < 2e-3 and t[-1] < TURN - 1e-3 else trend
        inner = t < TURN - 1e-3
        t, values = np.append(t[inner], TURN), np.append((values - trend * t)[inner], values[0])
    return trend + np.asarray(splev(grid, spline(t, values, closed), der=int(are_angles)))


def _lobes(ratio: Floats) -> tuple[int, int]:
    """The counts that close nearest to the mean ratio, among those that the table repeats in."""
    mean, steps = float(ratio.mean()), np.arange(len(ratio))

    def repeats(count: int) -> bool:
        shifted = np.interp(steps + len(ratio) / count, steps, ratio, period=len(ratio))
        return bool(np.abs(shifted / ratio - 1).max() < 0.01)

    options = [(k, min(200, max(1, round(k / mean)))) for k in range(1, 13) if repeats(k)]
    return min(options, key=lambda lobes: round(abs(lobes[0] / lobes[1] / mean - 1), 3))
