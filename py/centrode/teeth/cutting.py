"""Roll the rack along a pitch curve to get a wheel's outline.

Each point of the rack cuts at one moment only: when its normal passes through the contact point.
So the outline is one formula, z(s) + T(s)·((x − s) ± i·height), and the rack never harms distant
teeth of a concave curve. Undercut and the tips show as loops in that curve, which `fill` removes.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from centrode.arrays import Floats, Indices, Points, expand, spin
from centrode.messages import DesignError, say
from centrode.planar.regions import fill
from centrode.planar.rings import area, dot, foot, without_short_edges
from centrode.rolling.pair import State, Wheel
from centrode.teeth.layout import Layout
from centrode.teeth.rack import STRETCHES

# Where each stretch of a tooth is sampled at first. Sharp bends then get more points.
_FIRST_POINTS = np.array([1, 3, 4, 1, 1, 1, 4, 3, 1])


def side_of(wheel: Wheel) -> int:
    """+1 where the wheel's teeth point to the left of the tangent, −1 to the right."""
    return 1 if wheel == "driver" else -1


def frame(state: State, wheel: Wheel) -> tuple[Points, Points]:
    """The contact point and the unit tangent, in the wheel's own frame."""
    origin, rotation = state.placement(wheel)
    back = rotation.conj()
    return (state.radius - origin) * back, state.tangent * back


def cut(layout: Layout, wheel: Wheel) -> Points:
    """The wheel's outline, with its material to the left."""
    return trimmed(
        layout, wheel, [_repeated(layout, wheel, _envelope(layout, wheel))], without_short_edges
    )


def trimmed(
    layout: Layout, wheel: Wheel, rings: Sequence[Points], tidy: Callable[[Points, float], Points]
) -> Points:
    """The main piece of what the rings leave, tidied, and with exactly the wheel's symmetry."""
    pieces = fill(rings)
    outline = max(pieces, key=area, default=None)
    if outline is None or area(outline) < layout.rack.module**2:
        raise DesignError(
            say("Teeth this large leave nothing of the wheel. Use more teeth."), "count"
        )
    # Start from a point that the first unit shares with its copies: its farthest from the axle.
    length = layout.unit_teeth * layout.rack.pitch
    first, last = layout.pair.at_arc(np.array([0, length])).angle(wheel)
    aside = np.angle(side_of(wheel) * outline * spin((first + last) / 2))
    reach = np.where(np.abs(aside) <= abs(last - first) / 2 + 1e-9, np.abs(outline), 0)
    outline = np.roll(outline, -int(reach.argmax()))
    tolerance = layout.rack.chord / 8
    if layout.repeats(wheel) == 1:
        return tidy(np.append(outline, outline[0]), tolerance)[:-1]
    forward = outline if wheel == "driven" else np.roll(outline[::-1], 1)
    end = np.abs(forward - forward[0] * layout.symmetry(wheel)).argmin()
    return _repeated(layout, wheel, tidy(forward[: end + 1], tolerance)[:-1])


def _repeated(layout: Layout, wheel: Wheel, unit: Points) -> Points:
    """A ring with its material to the left, from one unit in the order of growing arc length."""
    copies = layout.symmetry(wheel) ** np.arange(layout.repeats(wheel))
    return np.outer(copies, unit).ravel()[:: -side_of(wheel)]


def _envelope(layout: Layout, wheel: Wheel) -> Points:
    """One unit of the wheel, loops and all, in the order of growing arc length."""
    rack, pair = layout.rack, layout.pair
    length, first = layout.unit_teeth * rack.pitch, layout.first_tooth(wheel)
    corners, _ = layout.corners(0, length)
    if not len(corners.t):

        def smooth(u: Floats, piece: Indices) -> Points:
            x, height, arc = rack.profile(u)
            point, tangent = frame(pair.at_arc(arc + first), wheel)
            return point + tangent * (x - arc + 1j * side_of(wheel) * height)

        return _sampled(smooth, np.array([0]), np.array([layout.unit_teeth]), rack.chord)[0][:-1]

    # Each smooth piece is cut as if it went on beyond its corners, along its circle of curvature.
    ends = np.append(corners.t, corners.t[0] + pair.period * round(length / pair.lobe_length))
    before, after = pair.state(ends, before=True), pair.state(ends)
    bends = -side_of(wheel) * np.array([after.curvature(wheel)[:-1], before.curvature(wheel)[1:]])
    margin = 1e-7 * rack.module

    def in_pieces(u: Floats, piece: Indices) -> Points:
        x, height, arc = rack.profile(u)
        on_piece = (arc + first).clip(after.arc[piece] + margin, after.arc[piece + 1] - margin)
        point, tangent = frame(pair.at_arc(on_piece), wheel)
        beyond = arc + first - on_piece
        bend = beyond * bends[(beyond > 0).astype(np.intp), piece]
        point += tangent * beyond * spin(bend / 2) * np.sinc(bend / (2 * math.pi))
        return point + tangent * spin(bend) * (x - arc + 1j * side_of(wheel) * height)

    teeth = np.round((after.arc - first) / rack.pitch).astype(np.intp)
    lines = _sampled(in_pieces, teeth[:-1] - 1, teeth[1:] + 2, rack.chord)
    points, leaving = frame(after, wheel)
    across = leaving + frame(before, wheel)[1]
    return np.concatenate(
        [
            _mitred(line, points[i : i + 2], across[i : i + 2], rack.pitch)
            for i, line in enumerate(lines)
        ]
    )


def _mitred(line: Points, corners: Points, across: Points, pitch: float) -> Points:
    """A piece's outline, from its middle out to where it first meets each corner's bisector."""
    ends = []
    for part, corner, way in ((line[::-1], corners[0], -across[0]), (line, corners[1], across[1])):
        past = dot(part - corner, way)
        meets = (past[:-1] < 0) & (past[1:] >= 0) & (np.abs(part[1:] - corner) < 1.5 * pitch)
        # A piece that curls right round comes by this corner at its other end too.
        travelled = np.abs(part[1:] - part[:-1])[::-1].cumsum()[::-1]
        meets &= travelled < 12 * pitch
        if meets.any():
            i = int(meets.argmax())
            ends.append(
                (i + 1, part[i] + (part[i + 1] - part[i]) * past[i] / (past[i] - past[i + 1]))
            )
        else:
            ends.append((0, corner))
    (from_end, start), (stop, end) = ends
    return np.concatenate([[start], line[len(line) - from_end : stop], [end]])


def _sampled(
    curve: Callable[[Floats, Indices], Points], first: Indices, last: Indices, tolerance: float
) -> list[Points]:
    """For each piece, the teeth from `first` up to `last`, to within the chord tolerance."""
    stretch, rank = expand(_FIRST_POINTS)
    one_tooth = stretch + rank / _FIRST_POINTS[stretch]
    piece, step = expand((last - first) * len(one_tooth) + 1)
    tooth, within = np.divmod(step, len(one_tooth))
    u = (first[piece] + tooth) * STRETCHES + one_tooth[within]
    points = curve(u, piece)
    doubtful = piece[1:] == piece[:-1]
    for _ in range(4):
        (gaps,) = doubtful.nonzero()
        middle = curve((u[gaps] + u[gaps + 1]) / 2, piece[gaps])
        chord = points[gaps + 1] - points[gaps]
        stray = np.abs(foot(middle, points[gaps], chord)[1])
        counts = np.ones(len(u), np.intp)
        counts[gaps] = np.ceil(np.sqrt(stray / (0.85 * tolerance))).clip(1, 12)
        owner, rank = expand(counts)
        u = u[owner] + rank / counts[owner] * np.append(u[1:] - u[:-1], 0)[owner]
        piece, points, fresh = piece[owner], points[owner], rank > 0
        points[fresh] = curve(u[fresh], piece[fresh])
        # A stretch that needed few points bends evenly, and needs no second look.
        doubtful = counts[owner][:-1] > 4
        if not doubtful.any():
            break
    return np.split(points, (piece[1:] != piece[:-1]).nonzero()[0] + 1)
