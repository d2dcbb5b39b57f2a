# The suite rugged: fronts that are broken or biased, or lie behind many local ones. An entry can be copied into an experiment file.
problems:
  - name: DTLZ4
    source: Deb, Thiele, Laumanns and Zitzler 2005
    n: 12
    bounds: [0, 1]
    let:
      g: "1 + sum(i, 3, 12, (x[i] - 0.5)^2)"
      a: "x1^100*pi/2"
      b: "x2^100*pi/2"
    objectives:
      - "g*cos(a)*cos(b)"
      - "g*cos(a)*sin(b)"
      - "g*sin(a)"
  - name: DTLZ7
    source: Deb, Thiele, Laumanns and Zitzler 2005
    n: 22
    bounds: [0, 1]
    let:
      g: "2 + 9*sum(i, 3, 22, x[i])/20"
    objectives:
      - "x1"
      - "x2"
      - "3*g - sum(i, 1, 2, x[i]*(1 + sin(3*pi*x[i])))"
  - name: Kursawe
    source: Kursawe 1991
    n: 3
    bounds: [-5, 5]
    objectives:
      - "sum(i, 1, 2, -10*exp(-0.2*sqrt(x[i]^2 + x[i + 1]^2)))"
      - "sum(i, 1, 3, abs(x[i])^0.8 + 5*sin(x[i]^3))"
  - name: Viennet
    source: Viennet, Fonteix and Marc 1996
    n: 2
    bounds: [-3, 3]
    let:
      r: "x1^2 + x2^2"
    objectives:
      - "r/2 + sin(r)"
      - "(3*x1 - 2*x2 + 4)^2/8 + (x1 - x2 + 1)^2/27 + 15"
      - "1/(r + 1) - 1.1*exp(-r)"
  - name: UF4
    source: Zhang and others 2008, CEC 2009
    n: 30
    bounds: [[0, 1], [-2, 2]]
    objectives:
      - "x1 + 2/14*sum(k, 1, 14, abs(x[2*k + 1] - sin(6*pi*x1 + (2*k + 1)*pi/30))/(1 + exp(2*abs(x[2*k + 1] - sin(6*pi*x1 + (2*k + 1)*pi/30)))))"
      - "1 - x1^2 + 2/15*sum(k, 1, 15, abs(x[2*k] - sin(6*pi*x1 + 2*k*pi/30))/(1 + exp(2*abs(x[2*k] - sin(6*pi*x1 + 2*k*pi/30)))))"
  - name: WFG4
    source: Huband, Hingston, Barone and While 2006
    n: 12
    bounds: [[0, 2], [0, 4], [0, 6], [0, 8], [0, 10], [0, 12], [0, 14], [0, 16], [0, 18], [0, 20], [0, 22], [0, 24]]
    let:
      t: "sum(i, 1, 2, (1 + cos(122*pi*(0.5 - (max(0, 0.35 - x[i]/(2*i))/0.7 - max(0, x[i]/(2*i) - 0.35)/1.3))) + 40*(max(0, 0.35 - x[i]/(2*i))/0.7 - max(0, x[i]/(2*i) - 0.35)/1.3)^2)/12)/2"
      d: "sum(i, 3, 12, (1 + cos(122*pi*(0.5 - (max(0, 0.35 - x[i]/(2*i))/0.7 - max(0, x[i]/(2*i) - 0.35)/1.3))) + 40*(max(0, 0.35 - x[i]/(2*i))/0.7 - max(0, x[i]/(2*i) - 0.35)/1.3)^2)/12)/10"
    objectives:
      - "d + 2*sin(t*pi/2)"
      - "d + 4*cos(t*pi/2)"
