"""Measures the JSON of a result with Shapely, sharing no geometry with the product."""

import numpy as np
import shapely
from shapely import affinity


def placed(result, wheel, step, key="pitch"):
    """A wheel's curve as a polygon, where it stands at a step of the motion."""
    angle = result["motion"][f"{wheel}_angle"][step]
    shape = affinity.rotate(shapely.Polygon(result[wheel][key]), angle, (0, 0), use_radians=True)
    return affinity.translate(shape, *result[wheel]["axle"])


def spread(result, count):
    """Steps of the motion that fall in no rhythm with lobes or teeth."""
    last = len(result["motion"]["driver_angle"]) - 1
    return np.unique((np.modf(np.arange(count) * (2**0.5 - 1) + 0.013)[0] * last).astype(int))


def penetration(first, second):
    """How deep a vertex of either polygon lies inside the other."""
    deepest = 0.0
    for one, other in ((first, second), (second, first)):
        points = shapely.get_coordinates(one)
        inside = points[shapely.contains_xy(other, *points.T)]
        if len(inside):
            deepest = max(deepest, shapely.distance(other.boundary, shapely.points(inside)).max())
    return deepest


def contact(result, step):
    """The contact point, and how far it is from the farther of the two pitch curves."""
    point = shapely.Point(result["motion"]["driver_radius"][step], 0)
    edges = [placed(result, wheel, step).exterior for wheel in ("driver", "driven")]
    return point, max(edge.distance(point) for edge in edges)


def rolled_lengths(result, step):
    """The length of each pitch curve from its first point to the contact point."""
    point, _ = contact(result, step)
    return [placed(result, w, step).exterior.project(point) for w in ("driver", "driven")]
