"""Every tolerance that shapes a result."""

import math

#: Greatest distance from a sampled pitch curve to the true one, as a share of the pair's size.
CHORD = 1e-5
#: Greatest turn of either wheel between two steps of the motion: 720 steps to a turn.
MOTION_STEP = math.radians(0.5)
#: Relative error of the polynomial panels that stand in for a curve.
PANEL = 1e-12
#: A wheel whose ends miss each other by less than this, in radians or radii, is closed.
CLOSURE = 1e-8
#: A jump in the direction of a pitch curve, in radians, above which it has a corner.
CORNER = 1e-3
#: Overlap of the pitch bodies, as a share of the pair's size, above which they jam.
BODY_OVERLAP = 1e-4
