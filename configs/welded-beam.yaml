# A bar is welded to a wall, and carries 6,000 lb at 14 in from it (Deb 2001).
# How stiff can it be for its cost? This is the built-in WeldedBeam, with names.
#
#   mprpbench front Beam --config configs/welded-beam.yaml
#   mprpbench eval Beam --config configs/welded-beam.yaml --x 0.25,6.2,8.3,0.25
out: results/welded-beam
problems:
  - name: Beam
    # In inches: the weld's thickness and length, and the bar's height and breadth.
    variables: [h, l, t, b]
    bounds: [[0.125, 5], [0.1, 10], [0.1, 10], [0.125, 5]]
    labels: [cost, deflection]
    let:
      load: 6000
      radius: sqrt(l^2/4 + (h + t)^2/4)
      inertia: sqrt(2)*h*l*(l^2/12 + (h + t)^2/4)
      direct: load/(sqrt(2)*h*l)
      torsion: load*(14 + l/2)*radius/inertia
      shear: sqrt(direct^2 + direct*torsion*l/radius + torsion^2)
      bending: 504000/(b*t^2)
      buckling: 64746.022*(1 - 0.0282346*t)*t*b^3
    objectives:
      - 1.10471*h^2*l + 0.04811*t*b*(14 + l)
      - 2.1952/(b*t^3)
    constraints:
      - shear <= 13600 # psi
      - bending <= 30000
      - h <= b
      - buckling >= load
