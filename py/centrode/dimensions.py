"""The solved figures that every pair has."""

import numpy as np

from centrode.arrays import TURN
from centrode.families.base import Dimension
from centrode.rolling.pair import Pair
from centrode.rolling.sampling import Samples


def pair_dimensions(pair: Pair, samples: Samples) -> list[Dimension]:
    least, greatest = pair.radius_range
    a = pair.center_distance
    obliquity = float(np.degrees(np.abs(samples.motion.obliquity).max()))
    mate_lobes = TURN / pair.advance if pair.circular else pair.lobes[1]
    repeating = [
        Dimension("driver_lobes", "Driver lobes", pair.lobes[0]),
        Dimension("driven_lobes", "Mate lobes", pair.lobes[1]),
    ]
    return [
        # Two circles in an irrational ratio never repeat together.
        *(repeating if abs(mate_lobes - pair.lobes[1]) < 1e-6 else []),
        Dimension("mean_ratio", "Mean ratio", pair.advance / pair.period),
        Dimension("ratio_min", "Least ratio η", least / (a - least)),
        Dimension("ratio_max", "Greatest ratio η", greatest / (a - greatest)),
        Dimension("obliquity_max", "Greatest obliquity", obliquity, "°"),
        Dimension("driver_radius_min", "Driver, least radius", least, "mm"),
        Dimension("driver_radius_max", "Driver, greatest radius", greatest, "mm"),
        Dimension("driven_radius_min", "Mate, least radius", a - greatest, "mm"),
        Dimension("driven_radius_max", "Mate, greatest radius", a - least, "mm"),
        Dimension("driver_perimeter", "Driver, perimeter", pair.lobes[0] * pair.lobe_length, "mm"),
        Dimension("driven_perimeter", "Mate, perimeter", mate_lobes * pair.lobe_length, "mm"),
        Dimension("cycle_turns", "Driver turns per cycle", pair.cycle_lobes // pair.lobes[0]),
    ]
