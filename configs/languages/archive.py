"""A front method: a random point of an archive steps down for a random subset of the objectives."""

import numpy as np


def front(problem):
    X = np.array([problem.start() for _ in range(5)])
    F = problem.f(X)
    while True:  # mprpbench stops it when the budget is spent
        x = X[np.random.randint(len(X))]
        subset = np.random.permutation(problem.m)[: np.random.randint(problem.m) + 1]
        v = problem.steepest(x, problem.jacobian(x)[subset])
        for step in 0.5 ** np.arange(10) * np.random.rand():
            y = x + step * v
            f = problem.f(y)
            if np.isfinite(f).all() and not (F <= f).all(axis=1).any():
                kept = (F < f).any(axis=1)
                X, F = np.vstack([X[kept], y]), np.vstack([F[kept], f])
                break
