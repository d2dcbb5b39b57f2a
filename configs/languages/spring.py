from math import pi

def objectives(x):  # a steel spring under 500 N, in mm, g, MPa and Hz
    wire, coil, turns = x
    mass = 7.85e-3 * pi**2 / 4 * wire**2 * coil * (turns + 2)
    stress = (4*coil + 2*wire) / (4*coil - 3*wire) * 4000 * coil / (pi * wire**3)
    travel = 4000 * coil**3 * turns / (79300 * wire**4)
    surge = 3.56e5 * wire / (coil**2 * turns)
    return [mass, 1000 / stress,                     # the objectives
            stress - 1000, 30 - travel, 80 - surge]  # the constraints, each ≤ 0
