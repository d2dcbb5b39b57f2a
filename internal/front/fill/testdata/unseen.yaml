# These were made up after Fill's constants were chosen, and nothing in it was changed for them. The figures are invented.
problems:
  - name: Cantilever # mass, deflection and the sum of two violations, for a stepped beam
    tags: [engineering]
    n: 6
    bounds: [[1, 5], [1, 5], [1, 5], [10, 60], [10, 60], [10, 60]]
    objectives:
      - 100*(x1*x4 + x2*x5 + x3*x6)
      - 1e4*(19/(x1*x4^3) + 7/(x2*x5^3) + 1/(x3*x6^3))
      - max(0, 6000/(x1*x4^2) - 1) + max(0, x4/x1/20 - 1)
  - name: Exchanger # cost and lost heat, with an efficiency that saturates
    tags: [engineering]
    n: 5
    bounds: [[0.5, 8], [0.005, 0.05], [10, 400], [0.1, 5], [0.1, 1]]
    let:
      speed: x4/(1000*x3*x2^2)
      units: 0.9*x1*x2*x3*speed^0.8*x5^-0.3/(x4*x2^0.2)
    objectives:
      - 30*(x1*x2*x3)^0.7 + 0.02*x1*x4*speed^1.8/x2^1.2 + 2*x4/x5^2
      - 300 - 60*x4*(1 - exp(-units))
  - name: Vessel # a tank of whole plates: cost, volume, stress and length
    tags: [engineering]
    n: 4
    bounds: [[1, 20], [1, 20], [10, 100], [20, 240]]
    integer: [1, 2]
    objectives:
      - x1*x3*x4/25 + x2*x3^2/9 + x1^2*x4/80
      - -(pi*x3^2*x4 + 4/3*pi*x3^3)
      - max(x3/x1, x3/x2/2)
      - x4 + 2*x3
  - name: Spring # mass and stress, under limits on stiffness, index and length
    tags: [constrained]
    n: 3
    bounds: [[0.05, 0.6], [0.3, 4], [2, 30]]
    let:
      index: x2/x1
    objectives:
      - x1^2*x2*(x3 + 2)
      - (1 + 1.4/index)*x2/x1^3
    constraints: ["3 <= index <= 12", "x1^4/(x2^3*x3) <= 4e-4", "x1*(x3 + 2) <= 9", "x1 + x2 <= 3.5"]
  - name: Islands # a front broken by holes in the feasible set
    tags: [constrained]
    n: 8
    bounds: [0, 1]
    let:
      g: 1 + 3*sum(j, 2, n, (x[j] - 0.3 - 0.4*x1^2)^2)
      a: g*x1
      b: g*(1 - x1^1.5)
    objectives: [a, b]
    constraints: ["a + b - 0.25*sin(7*(a - b))^2 >= 1", "a + b <= 1.6"]
  - name: Blend # three objectives of six shares, with a curved equality
    tags: [constrained]
    n: 6
    bounds: [0, 1]
    objectives:
      - sum(j, 1, n, j*x[j])
      - sum(j, 1, n, (7 - j)*x[j]^2) + x1*x6
      - exp(x2 - x5) + (x3 - x4)^2
    constraints: ["sum(j, 1, n, x[j]) == 1", "exp(x1*x2) + x3 == 1.2 + x4^2", "x5 + x6 <= 0.7"]
  - name: Ripples # local fronts all the way down, in coupled variables
    tags: [rugged]
    n: 8
    bounds: [-1, 1]
    let:
      g: sum(j, 2, n, (x[j] - 0.3*x[j-1])^2 + 0.03*(1 - cos(25*(x[j] - 0.3*x[j-1]))))
    objectives: ["1 + x1 + g", "1 - x1^3 + g"]
  - name: Terraces # plateaus and kinks
    tags: [rugged]
    n: 10
    bounds: [0, 1]
    let:
      g: 1 + sum(j, 3, n, min(0.3, abs(x[j] - j/12)))
    objectives: ["g*x1*x2", "g*x1*(1 - x2)", "g*(1 - x1 + 0.1*sin(12*x1)^2)"]
  - name: Wells # each objective has a wide well and a deeper narrow one
    tags: [rugged]
    n: 4
    bounds: [-3, 3]
    objectives:
      - -exp(-sum(j, 1, n, (x[j] - 1)^2)/8) - 0.8*exp(-(x1 + 1.5)^2 - (x2 - 2)^2 - (x3^2 + x4^2)/4)
      - -exp(-sum(j, 1, n, (x[j] + 1)^2)/8) - 0.8*exp(-(x1 - 2)^2 - (x3 + 1)^2 - (x2^2 + x4^2)/4)
