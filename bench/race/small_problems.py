"""Three problems of the kind that people bring to scipy's `differential_evolution`."""

import math

import numpy as np


def rosenbrock(x: np.ndarray) -> float:
    return float(100 * np.square(x[1:] - x[:-1] ** 2).sum() + np.square(1 - x[:-1]).sum())


def welded_beam(x: np.ndarray) -> float:
    """The cost, plus a penalty on each broken limit. The least known is 1.724852."""
    weld, length, height, width = x.tolist()
    load, span, young, shear = 6000, 14, 30e6, 12e6
    radius = math.hypot(length, weld + height) / 2
    inertia = 2 * math.sqrt(2) * weld * length * (length**2 / 12 + (weld + height) ** 2 / 4)
    direct = load / (math.sqrt(2) * weld * length)
    torsion = load * (span + length / 2) * radius / inertia
    stress = math.sqrt(direct**2 + direct * torsion * length / radius + torsion**2)
    buckling = 4.013 * young * height * width**3 / 6 / span**2
    buckling *= 1 - height / (2 * span) * math.sqrt(young / (4 * shear))
    bar = 0.04811 * height * width * (span + length)
    excesses = (
        stress - 13_600,
        6 * load * span / (width * height**2) - 30_000,
        weld - width,
        0.10471 * weld**2 + bar - 5,
        0.125 - weld,
        4 * load * span**3 / (young * height**3 * width) - 0.25,
        load - buckling,
    )
    return 1.10471 * weld**2 * length + bar + 1e6 * sum(max(e, 0) ** 2 for e in excesses)


_TIMES = np.linspace(0, 10, 60)
_MEASURED = 3 * np.exp(-0.4 * _TIMES) + 2 * np.exp(-2.5 * _TIMES)
_MEASURED += np.random.default_rng(0).normal(0, 0.01, len(_TIMES))


def two_exponentials(x: np.ndarray) -> float:
    errors = x[0] * np.exp(-x[1] * _TIMES) + x[2] * np.exp(-x[3] * _TIMES) - _MEASURED
    return float(errors @ errors)


PROBLEMS = {
    rosenbrock: [(-5, 5)] * 10,
    welded_beam: [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
    two_exponentials: [(0, 10)] * 4,
}
