# The suite constrained: classic problems with constraints beside their bounds. An entry can be copied into an experiment file.
problems:
  - name: BNH
    source: Binh and Korn 1997
    n: 2
    bounds: [[0, 5], [0, 3]]
    objectives:
      - "4*x1^2 + 4*x2^2"
      - "(x1 - 5)^2 + (x2 - 5)^2"
    constraints:
      - "(x1 - 5)^2 + x2^2 <= 25"
      - "(x1 - 8)^2 + (x2 + 3)^2 >= 7.7"
  - name: SRN
    source: Srinivas and Deb 1994
    n: 2
    bounds: [-20, 20]
    objectives:
      - "2 + (x1 - 2)^2 + (x2 - 1)^2"
      - "9*x1 - (x2 - 1)^2"
    constraints:
      - "x1^2 + x2^2 <= 225"
      - "x1 - 3*x2 + 10 <= 0"
  - name: TNK
    source: Tanaka and others 1995
    n: 2
    bounds: [[0, 3.141592653589793], [1.0e-30, 3.141592653589793]]
    objectives:
      - "x1"
      - "x2"
    constraints:
      - "x1^2 + x2^2 - 0.1*cos(16*atan(x1/x2)) >= 1"
      - "(x1 - 0.5)^2 + (x2 - 0.5)^2 <= 0.5"
  - name: OSY
    source: Osyczka and Kundu 1995
    n: 6
    bounds: [[0, 10], [0, 10], [1, 5], [0, 6], [1, 5], [0, 10]]
    objectives:
      - "-(25*(x1 - 2)^2 + (x2 - 2)^2 + (x3 - 1)^2 + (x4 - 4)^2 + (x5 - 1)^2)"
      - "sum(i, 1, 6, x[i]^2)"
    constraints:
      - "x1 + x2 >= 2"
      - "x1 + x2 <= 6"
      - "x2 - x1 <= 2"
      - "x1 - 3*x2 <= 2"
      - "(x3 - 3)^2 + x4 <= 4"
      - "(x5 - 3)^2 + x6 >= 4"
  - name: CONSTR
    source: Deb 2001
    n: 2
    bounds: [[0.1, 1], [0, 5]]
    objectives:
      - "x1"
      - "(1 + x2)/x1"
    constraints:
      - "x2 + 9*x1 >= 6"
      - "9*x1 - x2 >= 1"
  - name: WeldedBeam
    source: Deb 2001
    n: 4
    bounds: [[0.125, 5], [0.1, 10], [0.1, 10], [0.125, 5]]
    let:
      R: "sqrt(x2^2/4 + (x1 + x3)^2/4)"
      J: "sqrt(2)*x1*x2*(x2^2/12 + (x1 + x3)^2/4)"
      t1: "6000/(sqrt(2)*x1*x2)"
      t2: "6000*(14 + x2/2)*R/J"
      tau: "sqrt(t1^2 + t1*t2*x2/R + t2^2)"
      sig: "504000/(x4*x3^2)"
      Pc: "64746.022*(1 - 0.0282346*x3)*x3*x4^3"
    objectives:
      - "1.10471*x1^2*x2 + 0.04811*x3*x4*(14 + x2)"
      - "2.1952/(x4*x3^3)"
    constraints:
      - "tau <= 13600"
      - "sig <= 30000"
      - "x1 <= x4"
      - "Pc >= 6000"
  - name: TwoBarTruss
    source: Deb 2001
    n: 3
    bounds: [[1.0e-5, 0.01], [1.0e-5, 0.01], [1, 3]]
    let:
      vol: "x1*sqrt(16 + x3^2) + x2*sqrt(1 + x3^2)"
      sa: "20*sqrt(16 + x3^2)/(x1*x3)"
      sb: "80*sqrt(1 + x3^2)/(x2*x3)"
    objectives:
      - "vol"
      - "max(sa, sb)"
    constraints:
      - "sa <= 100000"
      - "sb <= 100000"
  - name: DiscBrake
    source: Tanabe and Ishibuchi 2020, CRE23
    n: 4
    bounds: [[55, 80], [75, 110], [1000, 3000], [11, 20]]
    let:
      A: "x2^2 - x1^2"
      C: "x2^3 - x1^3"
    objectives:
      - "0.000049*A*(x4 - 1)"
      - "9820000*A/(x3*x4*C)"
    constraints:
      - "x2 - x1 >= 20"
      - "x3/(3.14*A) <= 0.4"
      - "0.00222*x3*C/A^2 <= 1"
      - "0.0266*x3*x4*C/A >= 900"
  - name: CarSide
    source: Jain and Deb 2014
    n: 7
    bounds: [[0.5, 1.5], [0.45, 1.35], [0.5, 1.5], [0.5, 1.5], [0.875, 2.625], [0.4, 1.2]]
    let:
      Fp: "4.72 - 0.5*x4 - 0.19*x2*x3"
      Vb: "10.58 - 0.674*x1*x2 - 0.67275*x2"
      Vd: "16.45 - 0.489*x3*x7 - 0.843*x5*x6"
    objectives:
      - "1.98 + 4.9*x1 + 6.67*x2 + 6.98*x3 + 4.01*x4 + 1.78*x5 + 0.00001*x6 + 2.73*x7"
      - "Fp"
      - "(Vb + Vd)/2"
    constraints:
      - "1.16 - 0.3717*x2*x4 - 0.0092928*x3 <= 1"
      - "0.261 - 0.0159*x1*x2 - 0.06486*x1 - 0.019*x2*x7 + 0.0144*x3*x5 + 0.0154464*x6 <= 0.32"
      - "0.214 + 0.00817*x5 - 0.0587118*x1 + 0.03099*x2*x6 - 0.018*x2*x7 + 0.030408*x3 - 0.00364*x5*x6 - 0.018*x2^2 <= 0.32"
      - "0.74 - 0.61*x2 - 0.031296*x3 - 0.031872*x7 + 0.227*x2^2 <= 0.32"
      - "28.98 + 3.818*x3 - 4.2*x1*x2 + 1.27296*x6 - 2.68065*x7 <= 32"
      - "35.31728 + 2.95*x3 - 5.057*x1*x2 - 3.795*x2 - 3.4431*x7 <= 32"
      - "46.36 - 9.9*x2 - 4.4505*x1 <= 32"
      - "Fp <= 4"
      - "Vb <= 9.9"
      - "Vd <= 15.7"
  - name: DasDennis
    source: Das and Dennis 1998
    n: 5
    bounds: [-4, 4]
    objectives:
      - "sum(i, 1, 5, x[i]^2)"
      - "3*x1 + 2*x2 - x3/3 + 0.01*(x4 - x5)^3"
    constraints:
      - "x1 + 2*x2 - x3 - 0.5*x4 + x5 == 2"
      - "4*x1 - 2*x2 + 0.8*x3 + 0.6*x4 + 0.5*x5^2 == 0"
      - "sum(i, 1, 5, x[i]^2) <= 10"
