"""A rolling pair, and everything about it at any angle of the driver.

The driver's axle is the origin and it turns anticlockwise by t. The pitch curves touch at
(r(t), 0). The driven wheel turns clockwise by Φ(t), with η = Φ′ = r₁/r₂.
"""

import functools
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from centrode import tolerances
from centrode.arrays import TURN, Floats, Indices, Points, spin, subdivide
from centrode.rolling.panels import Table

Wheel = Literal["driver", "driven"]
WHEELS: tuple[Wheel, Wheel] = ("driver", "driven")


@dataclass(frozen=True)
class State:
    """The pair at the driver angles `t`. Lengths are in mm, angles in radians.

    `slope` and `bend` are r′ and r″ of the driver's `radius`; `advance` is Φ; `arc` is the length
    that has rolled since t = 0.
    """

    center_distance: float
    t: Floats
    radius: Floats
    slope: Floats
    bend: Floats
    advance: Floats
    arc: Floats

    @property
    def driven_radius(self) -> Floats:
        return self.center_distance - self.radius

    @property
    def ratio(self) -> Floats:
        """η: the driven wheel's speed for unit speed of the driver."""
        return self.radius / self.driven_radius

    @property
    def acceleration(self) -> Floats:
        """η′ = a r′ / r₂²: the driven wheel's angular acceleration at unit speed of the driver."""
        return self.center_distance * self.slope / self.driven_radius**2

    @property
    def obliquity(self) -> Floats:
        """atan(r′/r), signed: how far the common tangent leans from that of two circles."""
        return np.arctan2(self.slope, self.radius)

    @functools.cached_property
    def speed(self) -> Floats:
        """ds/dt = √(r² + r′²)."""
        return np.hypot(self.radius, self.slope)

    @property
    def tangent(self) -> Points:
        """The common unit tangent in the fixed frame, towards growing arc length.

        The driver lies to its right and the driven wheel to its left.
        """
        return np.asarray(self.slope - 1j * self.radius) / self.speed

    @property
    def relative_turning(self) -> Floats:
        """How fast the wheels turn against each other, for unit speed of the driver."""
        return 1 + self.ratio

    def curvature(self, wheel: Wheel) -> Floats:
        """In 1/mm, positive where the wheel is convex. κ₁ + κ₂ = (1 + η) / (ds/dt)."""
        r = self.radius
        driver = (r * r + 2 * self.slope**2 - r * self.bend) / self.speed**3
        return driver if wheel == "driver" else self.relative_turning / self.speed - driver

    def angle(self, wheel: Wheel) -> Floats:
        """How far the wheel has turned, anticlockwise."""
        return self.t if wheel == "driver" else -self.advance

    def placement(self, wheel: Wheel) -> tuple[Points, Points]:
        """(origin, rotation): the wheel's point p lies at origin + rotation·p."""
        origin = 0j if wheel == "driver" else complex(self.center_distance)
        return np.full(self.t.shape, origin), spin(self.angle(wheel))

    def driven_velocity(self, points: Points, index: Indices) -> Points:
        """How points of the driven wheel move, in its frame, as it advances 1 mm at the contact.

        `index` says which entry of this state each point belongs to.
        """
        return -1j * points / self.driven_radius[index]

    def pitch_point(self, wheel: Wheel) -> Points:
        """The contact point in the wheel's own frame."""
        reach = self.radius if wheel == "driver" else -self.driven_radius
        return reach * spin(-self.angle(wheel))


@dataclass(frozen=True)
class Pair:
    """One lobe of a rolling pair; the rest repeats it.

    `table` holds the rows r, r′, r″, Φ and arc length. `lobes` counts the lobes round each wheel.
    """

    center_distance: float
    lobes: tuple[int, int]
    table: Table

    @property
    def period(self) -> float:
        """The driver's turn over one lobe."""
        return float(self.table.edges[-1])

    @property
    def advance(self) -> float:
        """The driven wheel's turn over one lobe."""
        return float(self.table.ends[1][3, -1])

    @property
    def lobe_length(self) -> float:
        return float(self.table.ends[1][4, -1])

    @functools.cached_property
    def radius_range(self) -> tuple[float, float]:
        """The driver's least and greatest radius."""
        least, greatest = self.table.extremes()[1]
        return float(least), float(greatest)

    def axle(self, wheel: Wheel) -> complex:
        return 0j if wheel == "driver" else complex(self.center_distance)

    @property
    def size(self) -> float:
        """The length against which tolerances are measured."""
        return self.center_distance

    @property
    def circular(self) -> bool:
        least, greatest = self.radius_range
        return greatest - least < tolerances.CLOSURE * greatest

    @property
    def radial_gap(self) -> float:
        """How much the driver's radius grows over a lobe; zero when the driver closes."""
        gap = float(self.table.ends[1][0, -1] - self.table.ends[0][0, 0])
        return gap if abs(gap) > tolerances.CLOSURE * self.size else 0.0

    @property
    def angular_gap(self) -> float:
        """What the mate's lobes lack of a full turn; negative when they overrun it."""
        gap = TURN - self.lobes[1] * self.advance
        return gap if abs(gap) > tolerances.CLOSURE and not self.circular else 0.0

    @functools.cached_property
    def closed(self) -> bool:
        return not (self.radial_gap or self.angular_gap)

    @property
    def cycle_lobes(self) -> int:
        """The lobes that roll before both wheels are back where they began."""
        return math.lcm(*self.lobes) if self.closed else max(self.lobes)

    @functools.cached_property
    def corners(self) -> tuple[Floats, Floats]:
        """The driver angles of a lobe's corners, and the driver's exterior angle at each.

        That angle is positive where the driver has a point and the mate a notch.
        """
        starts, ends = self.table.ends
        turn = np.roll(np.arctan2(ends[1], ends[0]), 1) - np.arctan2(starts[1], starts[0])
        if self.radial_gap:
            turn[0] = 0
        sharp = np.abs(turn) > tolerances.CORNER
        return self.table.edges[:-1][sharp], turn[sharp]

    def scaled(self, factor: float) -> "Pair":
        powers = self.table.powers * np.array([factor, factor, factor, 1, factor])[:, None]
        return Pair(factor * self.center_distance, self.lobes, Table(self.table.edges, powers))

    def state(self, t: Floats, before: bool = False) -> State:
        """The pair at any driver angles. On a corner: just after it, or just `before`."""
        nudge = (-1e-12 if before else 1e-12) * self.period
        lobe = np.floor((t + nudge) / self.period)
        radius, slope, bend, advance, arc = self.table(t - lobe * self.period, nudge)
        advance += lobe * self.advance
        arc += lobe * self.lobe_length
        return State(self.center_distance, t, radius, slope, bend, advance, arc)

    def at_arc(self, arc: Floats, before: bool = False) -> State:
        """The pair when the given lengths have rolled."""
        lobe, within = np.divmod(arc, self.lobe_length)
        t = np.interp(within, *self._arc_guide) + lobe * self.period
        guess = self.state(t)
        return self.state(t + (arc - guess.arc) / guess.speed, before)

    @functools.cached_property
    def _arc_guide(self) -> tuple[Floats, Floats]:
        edges = self.table.edges
        t = subdivide(edges, np.full(len(edges) - 1, 32 if len(edges) < 100 else 12))
        return self.table(t)[4], t
