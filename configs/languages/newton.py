"""Newton's method with safeguards, for two objectives without bounds: the built-in Newton (docs/solvers.md)."""

import numpy as np

RHO, ETA = 1e-4, 0.85


def definite_shift(hessian):
    least = hessian.diagonal().min()
    shift = 0 if least > 0 else 1 - least
    while np.linalg.eigvalsh(hessian)[0] + shift <= 0:
        shift = max(2 * shift, 1)
    return shift


def minimise_models(jacobian, matrices):
    """Returns the d that minimises the larger quadratic model, and its weighted gradient, by bisection on the weight."""
    low, high = 0, 1
    for _ in range(52):
        weights = np.array([low + high, 2 - low - high]) / 2
        d = -np.linalg.solve(np.tensordot(weights, matrices, 1), weights @ jacobian)
        first, second = jacobian @ d + matrices @ d @ d / 2
        low, high = (weights[0], high) if first > second else (low, weights[0])
    return d, np.linalg.norm(weights @ jacobian)


def direction(jacobian, hessians):
    shifts = np.array([definite_shift(hessian) for hessian in hessians])
    while True:
        d, gradient = minimise_models(jacobian, hessians + np.multiply.outer(shifts, np.eye(jacobian.shape[1])))
        if max(jacobian @ d) <= -1e-6 * np.linalg.norm(d) * gradient:
            return d * max(1, 0.01 * gradient / np.linalg.norm(d))
        shifts = np.maximum(2 * shifts, 1)


def solve(problem, x):
    assert problem.m == 2
    average, mass = 0, 0
    while not problem.done(x):
        f, jacobian = problem.f(x), problem.jacobian(x)
        average, mass = (ETA * mass * average + f) / (ETA * mass + 1), ETA * mass + 1
        d = direction(jacobian, problem.hessians(x))
        slopes, step = jacobian @ d, 1
        while not np.all(passes := (trial := problem.f(x + step * d)) <= average + RHO * step * max(slopes)):
            i = np.argmin(passes)
            share = -step * slopes[i] / (2 * (trial[i] - f[i] - step * slopes[i]))  # where that objective's parabola is least
            step *= share if 0.05 <= share <= 0.95 else 0.5
            if step < 1e-15:
                return
        x = x + step * d
