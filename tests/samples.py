"""Outlines to import, made from formulas."""

import numpy as np


def egg(count=200):
    t = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return (40 + 6 * np.cos(2 * t) + 3 * np.sin(3 * t)) * np.exp(1j * t) + (70 + 30j)


def polygon(corners, per_side):
    corners = np.array(corners, complex)
    steps = np.linspace(corners, np.roll(corners, -1), per_side, endpoint=False, axis=1)
    return steps.ravel()


def crescent():
    t = np.linspace(-2, 2, 60)
    outer = 50 * np.exp(1j * t)
    inner = outer.real[0] + 40 * np.cos(t * np.pi / 4) + 1j * outer.imag[-1] * np.sin(t * np.pi / 4)
    return np.concatenate([outer, inner[-2:0:-1]])


def bow_tie():
    t = np.linspace(0.01, 2 * np.pi + 0.01, 120, endpoint=False)
    return 50 * np.cos(t) + 10j * np.sin(2 * t) * (2 + np.cos(t))


def csv(points, line="{x},{y}\n", head=""):
    return head + "".join(line.format(x=round(z.real, 5), y=round(z.imag, 5)) for z in points)


def svg(body, attributes='width="200mm" height="100mm" viewBox="0 0 200 100"'):
    return (
        f'<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" {attributes}>{body}</svg>'
    )
