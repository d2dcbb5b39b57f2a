"""Polak-Ribière-Polyak conjugate gradients. Without bounds it is the built-in PRP+."""

import numpy as np


def solve(problem, x):
    before = None
    while not problem.done(x):
        jacobian, v = problem.jacobian(x), problem.steepest(x)
        step = np.nan
        if before is not None:
            last_jacobian, last_v = before
            beta = (max(last_jacobian @ v) - max(jacobian @ v)) / -max(last_jacobian @ last_v)
            d = v + max(0, beta) * d
            step = problem.search(x, d, "strong-wolfe")
        if np.isnan(step):  # at the start, and where d gives no step
            d = v
            step = problem.search(x, d, "strong-wolfe")
        x, before = x + step * d, (jacobian, v)
