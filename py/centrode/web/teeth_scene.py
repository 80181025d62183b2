"""What the page draws for teeth: contact points and two more plots."""

from typing import Any

import numpy as np

from centrode.rolling.pair import State
from centrode.teeth.flanks import contact_offset
from centrode.teeth.poses import Mesh
from centrode.teeth.report import Report

_STEPS_PER_CONTACT = 12


def contact_paths(report: Report) -> dict[str, Any]:
    """For each pair of flanks, a run of driver angles and the contact point at each."""
    layout, contacts = report.mesh.layout, report.contacts
    (real,) = (contacts.end > contacts.start).nonzero()
    rolled = np.linspace(contacts.start[real], contacts.end[real], _STEPS_PER_CONTACT, axis=1)
    state = layout.pair.at_arc(rolled.ravel())
    offset = contact_offset(layout, contacts.arc[real, None] - rolled, contacts.facing[real, None])
    return {
        "period": _checked_angle(report.mesh),
        "steps": _STEPS_PER_CONTACT,
        "t": state.t,
        "points": state.radius + state.tangent * offset.ravel(),
    }


def teeth_plots(mesh: Mesh, report: Report | None, lobe: State) -> dict[str, Any]:
    """Each has two lines: the flanks that drive, and those that would in reverse."""
    layout = mesh.layout
    leans = (-layout.rack.pressure_angle, layout.rack.pressure_angle)
    plots = {
        "pressure": {"t": lobe.t, "lines": [np.degrees(np.abs(lobe.obliquity + a)) for a in leans]},
        "contact": {"t": lobe.t, "lines": []},
    }
    if report:
        length = mesh.teeth_to_check * layout.rack.pitch
        state = layout.pair.at_arc(np.linspace(0, length, 4 * mesh.teeth_to_check + 1))
        ways = [report.contacts.facing == facing for facing in (-1, 1)]
        lines = [
            np.interp(
                state.arc, report.contacts.arc[way], report.contact_ratios[way], period=length
            )
            for way in ways
        ]
        plots["contact"] = {"t": state.t, "lines": lines}
    return plots


def _checked_angle(mesh: Mesh) -> float:
    return 2 * np.pi * mesh.teeth_to_check / mesh.layout.counts[0]
