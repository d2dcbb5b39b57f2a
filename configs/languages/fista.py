"""The accelerated proximal gradient method, for two objectives: the built-in FISTA (docs/solvers.md)."""

import numpy as np


def subproblem(problem, y, jacobian, offsets, a):
    """Returns the p that minimises the larger model plus |p - y|^2 / 2a, and that minimum, by bisection on the weight."""
    low, high = 0, 1
    for _ in range(50):
        weights = np.array([low + high, 2 - low - high]) / 2
        p = problem.prox(y - a * weights @ jacobian, a * weights)
        models = jacobian @ (p - y) + problem.l1(p) + offsets
        low, high = (weights[0], high) if models[0] > models[1] else (low, weights[0])
    return p, weights @ models + (p - y) @ (p - y) / (2 * a)


def solve(problem, x):
    assert problem.m == 2
    y, a, t = x, 1, 1
    while not problem.done(x):
        f, jacobian = problem.f(x), problem.jacobian(y)
        offsets = problem.f(y) - problem.l1(y) - f
        while True:
            p, minimum = subproblem(problem, y, jacobian, offsets, a)
            if np.all(problem.f(p) - f <= minimum + 1e-11 + 1e-15 * np.abs(f)):  # with room for rounding
                break
            a /= 2
            if a < 1e-15:
                return
        t, last_t = np.sqrt(t * t + 0.25) + 0.5, t
        x, y = p, np.clip(p + (last_t - 1) / t * (p - x), problem.lower, problem.upper)
