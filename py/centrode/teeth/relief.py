"""Cut away what the rack did not foresee.

Teeth from one rack clear each other on convex curves. Beside a corner or in a tight hollow they
can collide. There one wheel is swept through the other, and takes the collision with it.
"""

import math
from collections.abc import Iterator

import numpy as np

from centrode.arrays import TURN, Floats, Indices, Points
from centrode.planar.nearest import Boundary
from centrode.planar.offset import offset
from centrode.planar.rings import area, thin_line, thin_ring
from centrode.planar.sweep import swept, with_normals
from centrode.rolling.pair import WHEELS, Wheel
from centrode.rolling.panels import nodes_between
from centrode.steps import Steps
from centrode.teeth.cutting import rack_units, trimmed
from centrode.teeth.layout import Layout
from centrode.teeth.poses import Approaches, Mesh, other, relative

#: Within this many pitches of a corner, the corner decides which wheel cuts.
_CORNER_REACH = 8
#: One sweep covers at most this many pitches of rolling, which bounds its grid.
_LONGEST_SWEEP = 4


def relieve(mesh: Mesh, close: Approaches, swapped: bool) -> Steps[Mesh]:
    """Remove the collisions in `close`. If `swapped`, the wheels trade their usual parts."""
    layout, pair = mesh.layout, mesh.layout.pair
    cutters = _cutters(mesh, close.arc) ^ swapped
    cuts: dict[Wheel, list[Points]] = {wheel: [] for wheel in WHEELS}
    for cutter, arcs, vertices in _collisions(mesh, close, cutters):
        # Along a rack every unit collides alike, so one of them stands for all.
        if (
            not pair.is_rack
            or arcs.min() < (layout.unit_teeth + _LONGEST_SWEEP) * layout.rack.pitch
        ):
            cuts[other(cutter)] += _sweep(mesh, cutter, arcs, vertices)
            yield None
    outlines = dict(mesh.outlines)
    for wheel, rings in cuts.items():
        if rings:
            removed = [copy[::-1] for ring in rings for copy in _copies(layout, wheel, ring)]
            ring = trimmed(layout, wheel, [outlines[wheel].ring, *removed], thin_line)
            outlines[wheel] = Boundary(ring)
            yield None
    return Mesh(layout, outlines, mesh.rough or mesh)


def _copies(layout: Layout, wheel: Wheel, cut: Points) -> Points:
    """The copies of a cut that matter. Of a wheel, only the first unit is kept and repeated."""
    if layout.pair.is_rack and wheel == "driven":
        return layout.copies(wheel, cut, np.arange(*rack_units(layout)))
    units = np.arange(layout.repeats(wheel))
    start = layout.pair.state(np.zeros(1)).pitch_point(wheel)[0]
    aside = np.angle(layout.copies(wheel, cut[:: len(cut) // 200 + 1], units) / start)
    return layout.copies(wheel, cut, units[np.abs(aside).min(axis=1) <= 2.5 * TURN / len(units)])


def _collisions(
    mesh: Mesh, close: Approaches, cutters: Indices
) -> Iterator[tuple[Wheel, Floats, Indices]]:
    """Each run of collisions: the wheel that cuts, the rolled lengths, and its vertices in it."""
    pitch = mesh.layout.rack.pitch
    vertices = np.where(close.wheel == cutters, close.vertex, close.edge)
    for index, cutter in enumerate(WHEELS):
        (own,) = (cutters == index).nonzero()
        own = own[np.argsort(close.arc[own])]
        arcs = close.arc[own]
        breaks = (np.diff(arcs) > pitch / 2) | (np.diff(arcs // (_LONGEST_SWEEP * pitch)) > 0)
        for run in np.split(own, breaks.nonzero()[0] + 1) if len(own) else []:
            yield cutter, close.arc[run], vertices[run]


def _cutters(mesh: Mesh, arcs: Floats) -> Indices:
    """At each rolled length, the index of the wheel that cuts: the hollow one.

    That leaves several times less play than a point cutting its notch. Away from corners one wheel
    does all the cutting, since two that cut each other remove the same collision twice.
    """
    pair, bends = mesh.layout.pair, mesh.layout.bends
    survey = pair.state(nodes_between(pair.table.edges).ravel())
    pointed = survey.curvature("driver") - survey.curvature("driven")
    # A ring is hollow all round, but it is its tips that should go, not the pinion's roots.
    mate_cuts = pointed.max() > -pointed.min() * (1 + 1e-6) and not pair.is_ring
    cutters = np.full(len(arcs), int(mate_cuts))
    if bends.is_corner.any():
        length = pair.lobe_length
        apart = np.abs(
            (arcs[:, None] - bends.arc[bends.is_corner] + length / 2) % length - length / 2
        )
        near = apart.min(axis=1) < _CORNER_REACH * mesh.layout.rack.pitch
        cutters[near] = bends.turn[bends.is_corner][apart[near].argmin(axis=1)] > 0
    return cutters


def _sweep(mesh: Mesh, cutter: Wheel, arcs: Floats, vertices: Indices) -> list[Points]:
    layout, ring = mesh.layout, mesh.outlines[cutter].ring
    rack, pair = layout.rack, layout.pair
    tolerance = rack.chord / 2

    # The stretch of the cutter that holds these vertices, with a margin.
    used = np.unique(vertices)
    spaces = np.diff(used, append=used[0] + len(ring))
    margin = max(4, len(ring) // layout.count(cutter) // 2)
    count = min(len(ring) - int(spaces.max()) + 2 * margin, len(ring) + 2)
    first = used[(spaces.argmax() + 1) % len(used)] - margin
    points, normals = with_normals(ring[(first + np.arange(count + 1)) % len(ring)], rack.chord)

    # A path bends by about the wheels' relative curvature k, so its chords stray by k·ds²/8.
    start, end = arcs.min() - rack.pitch / 4, arcs.max() + rack.pitch / 4
    rough = pair.at_arc(np.linspace(start, end, 32))
    k = float((rough.relative_turning / rough.speed).max())
    step = math.sqrt(8 * tolerance / (k * (1 + 6 * rack.module * k)))
    moments = np.linspace(start, end, min(math.ceil((end - start) / step), 2000) + 2)
    state = pair.at_arc(np.sort(np.concatenate([moments, layout.corners(start, end)[0].arc])))

    origin, rotation = relative(state, cutter)
    way = 1 if cutter == "driver" else -1  # The driver turns anticlockwise against its mate.
    edge = points + rack.clearance * normals
    rings = swept(edge, way * normals, origin, rotation, state.pitch_point(other(cutter)))
    if pair.segment and start < 0:  # What overlaps from the start is never entered.
        grown = offset(ring, rack.clearance, tolerance)
        rings += [origin[0] + rotation[0] * piece for piece in grown if area(piece) > 0]
    return [thin_ring(ring, tolerance / 2) for ring in rings]
