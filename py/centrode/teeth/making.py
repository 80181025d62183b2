"""The two stages of putting teeth on a pair: a quick cut, then relief and verification."""

from centrode import tolerances
from centrode.planar.nearest import Boundary
from centrode.rolling.pair import WHEELS
from centrode.steps import Steps
from centrode.teeth.cutting import cut
from centrode.teeth.layout import Layout
from centrode.teeth.poses import Mesh
from centrode.teeth.relief import relieve
from centrode.teeth.report import Report, verify
from centrode.teeth.survey import Survey, deepened, excess_play, survey

_RELIEF_ROUNDS = 3
#: With more play than this, in modules, relief is tried the other way round as well.
_SECOND_TRY = 0.05


def rough_mesh(layout: Layout) -> Mesh:
    return Mesh(layout, {wheel: Boundary(cut(layout, wheel)) for wheel in WHEELS})


def finished(rough: Mesh) -> Steps[Report]:
    first_look = yield from survey(rough)
    best = yield from _relieved(rough, first_look, swapped=False)
    if best[0] is not rough and _badness(*best) > _SECOND_TRY:
        other = yield from _relieved(rough, first_look, swapped=True)
        best = min(best, other, key=lambda attempt: _badness(*attempt))
    return (yield from verify(*best))


def _relieved(mesh: Mesh, surveyed: Survey, swapped: bool) -> Steps[tuple[Mesh, Survey]]:
    for _ in range(_RELIEF_ROUNDS):
        if not len(surveyed.close.arc):
            break
        mesh = yield from relieve(mesh, surveyed.close, swapped)
        surveyed = yield from survey(mesh)
    return mesh, (yield from deepened(mesh, surveyed))


def _badness(mesh: Mesh, surveyed: Survey) -> float:
    module = mesh.layout.rack.module
    overlaps = surveyed.overlap >= tolerances.OVERLAP * module
    return 10 * overlaps + float(excess_play(mesh, surveyed).max()) / module
