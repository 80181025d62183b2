"""Find the mate: of a motion law directly, of a driver curve by solving for closure."""

from fractions import Fraction

import numpy as np

from centrode.arrays import TURN, Floats
from centrode.messages import DesignError, say
from centrode.rolling.pair import Pair
from centrode.rolling.panels import Panels, Rows, UnresolvedError, resolve
from centrode.rolling.source import DriverCurve, MotionLaw

#: Neither wheel may make more turns than this while the other makes one.
MAX_TURNS = 1000


def roll(source: MotionLaw | DriverCurve) -> Pair:
    """The pair that rolls without slip."""
    try:
        return _from_law(source) if isinstance(source, MotionLaw) else _from_curve(source)
    except UnresolvedError as error:
        raise DesignError(
            say(
                "The mate all but touches its own axle at a driver angle of {angle:.0f}°. "
                "Make the driver rounder, or give the mate more lobes.",
                angle=np.degrees(error.place),
            )
        ) from None


def _from_law(law: MotionLaw) -> Pair:
    def radius(t: Floats) -> Floats:
        """r = a η / (1 + η)."""
        ratio, slope, bend = law.ratio(t)
        share = 1 / (1 + ratio)
        rows = [ratio * share, slope * share**2, (bend - 2 * slope**2 * share) * share**2]
        return law.center_distance * np.array(rows)

    panels = _rolled(radius, law.edges, law.center_distance)
    turns = float((panels.values[3] * panels.weights).sum() / law.edges[-1])
    if not 1 / MAX_TURNS <= turns <= MAX_TURNS:
        raise DesignError(
            say(
                "The driven wheel makes {turns} turns to one of the driver. "
                "Keep that between 1/{limit} and {limit}.",
                turns=turns,
                limit=MAX_TURNS,
            )
        )
    if law.lobes is None:
        return _circles(panels, law.center_distance, turns)
    lobes = (law.lobes, max(1, round(law.lobes / turns)))
    return Pair(law.center_distance, lobes, panels.table(integrate=(3, 4)))


def _circles(panels: Panels, center_distance: float, turns: float) -> Pair:
    """A constant ratio, cut into as many lobes as make it a ratio of whole numbers."""
    fraction = Fraction(turns).limit_denominator(MAX_TURNS)
    lobes = (fraction.numerator, fraction.denominator)
    if max(lobes) > MAX_TURNS or abs(fraction - turns) > 1e-10 * turns:
        lobes = (max(1, round(turns)), max(1, round(1 / turns)))
    one_lobe = Panels(panels.edges * (TURN / lobes[0] / panels.edges[-1]), panels.values)
    return Pair(center_distance, lobes, one_lobe.table(integrate=(3, 4)))


def _from_curve(curve: DriverCurve) -> Pair:
    own_lobes = curve.own_lobes or curve.lobes[0]
    mate_lobes = own_lobes * curve.lobes[1] / curve.lobes[0]
    advance = TURN / mate_lobes
    panels = resolve(curve.radius, curve.edges)
    greatest = float(panels.table().extremes()[1][1])
    clearance = greatest
    for _ in range(12):
        # Where the mate comes close to its axle, the panels must shrink before the sum is right.
        distance = max(_closing_distance(panels, advance), greatest + clearance / 50)
        clearance = distance - greatest
        panels = _rolled(curve.radius, panels.edges, distance)
        if abs((panels.values[3] * panels.weights).sum() / advance - 1) < 1e-11 or (
            abs(_closing_distance(panels, advance) / distance - 1) < 1e-15
        ):
            break
    else:
        raise UnresolvedError(float(panels.nodes.ravel()[panels.values[0].argmax()]))
    scale = (curve.center_distance or distance) / distance
    # What rounding leaves of the closing error is spread along the lobe, so that lobes meet.
    closing = advance / (panels.values[3] * panels.weights).sum()
    scaled = panels.values * np.array([scale, scale, scale, closing, scale])[:, None, None]
    return Pair(
        curve.center_distance or distance,
        (own_lobes, max(1, round(mate_lobes))),
        Panels(panels.edges, scaled).table(integrate=(3, 4)),
    )


def _closing_distance(panels: Panels, advance: float) -> float:
    """The centre distance a for which ∫ r / (a − r) dt = advance.

    The integral's reciprocal is concave in a, so Newton's method on it climbs to the root from
    any start below. Jensen's inequality gives such a start.
    """
    radius, weights = panels.values[0].ravel(), panels.weights.ravel()
    moments, span = radius * weights, panels.edges[-1]
    distance = max(moments.sum() * (1 / span + 1 / advance), radius.max() * (1 + 1e-13))
    for _ in range(100):
        inverse = 1 / (distance - radius)
        total = moments @ inverse
        step = total * (total / advance - 1) / (moments @ inverse**2)
        distance += step
        if step < 1e-15 * distance:
            break
    return float(distance)


def _rolled(radius: Rows, edges: Floats, center_distance: float) -> Panels:
    """The rows r, r′, r″, η and ds/dt."""

    def rows(t: Floats) -> Floats:
        r, slope, bend = radius(t)
        return np.array([r, slope, bend, r / (center_distance - r), np.hypot(r, slope)])

    return resolve(rows, edges, judged=(0, 3, 4))
