"""Free-form outlines: the spline through points, its axle, and fitting one to traced data."""
