"""Measure a mesh through its whole cycle."""

from dataclasses import dataclass

import numpy as np

from centrode import tolerances
from centrode.arrays import Floats
from centrode.rolling.pair import State
from centrode.steps import Steps
from centrode.teeth.poses import BATCH, Approaches, Mesh, batches

_PEAKS = 6


@dataclass(frozen=True)
class Survey:
    """What shows within `reach` of the outlines in each pose of `state`.

    `play` is as in `Mesh.measure`, and `gap` is the least distance. `close` holds the vertices
    that come nearer than the backlash intends.
    """

    state: State
    reach: float
    play: Floats
    gap: Floats
    close: Approaches

    @property
    def overlap(self) -> float:
        return float(max(0, -self.close.distance.min(initial=0), -self.gap.min()))


def survey(mesh: Mesh) -> Steps[Survey]:
    """A quick look close to the teeth. It finds every collision, but not always how deep it is."""
    rack = mesh.layout.rack
    arcs = mesh.arcs(tolerances.POSES_PER_TOOTH)
    reach = 1.6 * rack.flank_gap + 0.012 * rack.module
    play, gap, close = yield from _look(mesh, arcs, reach, BATCH)
    for near in mesh.corner_approaches(arcs, reach):
        close.append(_too_close(mesh, near))
        yield None
    return Survey(mesh.layout.pair.at_arc(arcs), reach, play, gap, Approaches.joined(close))


def deepened(mesh: Mesh, first: Survey) -> Steps[Survey]:
    """The full picture: true depths and plays, with more poses round the peaks of the play."""
    rack, coarse = mesh.layout.rack, (yield from _widened(mesh, first))
    excess = excess_play(mesh, coarse)
    is_peak = (excess >= np.roll(excess, 1)) & (excess >= np.roll(excess, -1))
    is_peak &= excess > max(excess.max() / 3, tolerances.PLAY[0] * rack.module / 5)
    peaks = np.flatnonzero(is_peak)[np.argsort(-excess[is_peak])[:_PEAKS]]
    if not len(peaks):
        return coarse
    beside = np.linspace(-1, 1, 18)[1:-1] * rack.pitch / tolerances.POSES_PER_TOOTH
    arcs = np.unique(
        mesh.layout.pair.at_arc(np.add.outer(coarse.state.arc[peaks], beside).ravel()).arc
    )
    play, gap, close = yield from _look(mesh, arcs, first.reach, BATCH)
    state = mesh.layout.pair.at_arc(arcs)
    fine = yield from _widened(
        mesh, Survey(state, first.reach, play, gap, Approaches.joined(close))
    )
    return Survey(
        mesh.layout.pair.state(np.append(coarse.state.t, state.t)),
        coarse.reach,
        np.hstack([coarse.play, fine.play]),
        np.append(coarse.gap, fine.gap),
        Approaches.joined([coarse.close, fine.close]),
    )


def _widened(mesh: Mesh, first: Survey) -> Steps[Survey]:
    """Widen the search, up to half a pitch, in the poses whose play or overlap is still unsure."""
    rack, state = mesh.layout.rack, first.state
    play, gap, close = first.play.copy(), first.gap.copy(), [first.close]
    # Teeth in mesh lie up to a few modules farther out than the pitch point, and so move farther.
    lever = 1 + 3 * rack.module * abs(state.coupling.sense) / state.driven_radius
    reach, size = first.reach, BATCH
    while reach < rack.pitch / 2:
        unsure = (play * lever > reach).any(axis=0)
        # Where outlines cross, the vertices just out of reach may be the deep ones.
        unsure |= (gap < -tolerances.RELIEF * rack.module) & (reach < 0.3 * rack.module - 2 * gap)
        if not unsure.any():
            break
        reach, size = min(3 * reach, rack.pitch / 2), max(4, size // 2)
        play[:, unsure], gap[unsure], more = yield from _look(mesh, state.arc[unsure], reach, size)
        close += more
    return Survey(state, reach, np.minimum(play, rack.pitch / 2), gap, Approaches.joined(close))


def _look(
    mesh: Mesh, arcs: Floats, reach: float, size: int
) -> Steps[tuple[Floats, Floats, list[Approaches]]]:
    plays, gap, close = [], np.full(len(arcs), np.inf), []
    for some in batches(arcs, size):
        near, play = mesh.measure(some, reach)
        np.minimum.at(gap, arcs.searchsorted(near.arc), near.distance)
        plays.append(play)
        close.append(_too_close(mesh, near))
        yield None
    return np.hstack(plays), gap, close


def _too_close(mesh: Mesh, near: Approaches) -> Approaches:
    rack = mesh.layout.rack
    return near.where(near.distance < 0.97 * rack.clearance - tolerances.RELIEF * rack.module)


def excess_play(mesh: Mesh, surveyed: Survey) -> Floats:
    """In each pose, the play beyond what the backlash explains, the worse way round.

    A gap g between flanks lets the wheel move g / cos(total pressure angle).
    """
    rack, obliquity = mesh.layout.rack, surveyed.state.obliquity
    total = obliquity + np.array([[-1], [1]]) * rack.pressure_angle
    if len(mesh.layout.pair.corners[0]):  # Flanks from beyond a corner lean the other way.
        total = np.abs(obliquity) + rack.pressure_angle
    explained = np.minimum(rack.flank_gap / np.maximum(np.cos(total), 1e-3), rack.module)
    return (surveyed.play - explained).max(axis=0)
