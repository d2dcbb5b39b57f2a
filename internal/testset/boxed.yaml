# The suite boxed: classic problems with bounds on the variables. An entry can be copied into an experiment file.
# A list of pairs shorter than n repeats its last pair. Where the published lower bound is 0 and a
# derivative is infinite there, it is 1e-6 here.
problems:
  - name: DGO2
    source: Dumitrescu, Grosan and Oltean 2000
    n: 1
    bounds: [-9, 9]
    objectives:
      - x1^2
      - 9 - sqrt(81 - x1^2)
  - name: DTLZ1
    source: Deb, Thiele, Laumanns and Zitzler 2005
    n: 7
    bounds: [0, 1]
    tags: [scalable]
    let:
      g: 100*(n - 2 + sum(i, 3, n, (x[i]-0.5)^2 - cos(20*pi*(x[i]-0.5))))
    objectives:
      - x1*x2*(1+g)/2
      - x1*(1-x2)*(1+g)/2
      - (1-x1)*(1+g)/2
  - name: DTLZ2
    source: Deb, Thiele, Laumanns and Zitzler 2005
    n: 12
    bounds: [0, 1]
    tags: [scalable]
    let:
      g: sum(i, 3, n, (x[i]-0.5)^2)
      a: pi*x1/2
      b: pi*x2/2
    objectives:
      - (1+g)*cos(a)*cos(b)
      - (1+g)*cos(a)*sin(b)
      - (1+g)*sin(a)
  - name: DTLZ3
    source: Deb, Thiele, Laumanns and Zitzler 2005
    n: 12
    bounds: [0, 1]
    tags: [scalable]
    let:
      g: 100*(n - 2 + sum(i, 3, n, (x[i]-0.5)^2 - cos(20*pi*(x[i]-0.5))))
      a: pi*x1/2
      b: pi*x2/2
    objectives:
      - (1+g)*cos(a)*cos(b)
      - (1+g)*cos(a)*sin(b)
      - (1+g)*sin(a)
  - name: DTLZ5
    source: Deb, Thiele, Laumanns and Zitzler 2005
    n: 12
    bounds: [0, 1]
    tags: [scalable]
    let:
      g: sum(i, 3, n, (x[i]-0.5)^2)
      a: pi*x1/2
      b: pi*(1 + 2*g*x2)/(4*(1+g))
    objectives:
      - (1+g)*cos(a)*cos(b)
      - (1+g)*cos(a)*sin(b)
      - (1+g)*sin(a)
  - name: FA1
    source: Farhang-Mehr and Azarm 2002; the bound of 1e-6 cuts its front short, and FA1:bounds=0..1 has all of it
    n: 3
    bounds: [[1.0e-6, 1], [0, 1]]
    let:
      t: (1 - exp(-4*x1))/(1 - exp(-4))
    objectives:
      - t
      - (x2+1)*(1 - (t/(x2+1))^0.5)
      - (x3+1)*(1 - (t/(x3+1))^0.1)
  - name: IM1
    source: Ishibuchi and Murata 1998
    n: 2
    bounds: [[1, 4], [1, 2]]
    objectives:
      - 2*sqrt(x1)
      - x1*(1-x2) + 5
  - name: JOS4
    source: Jin, Olhofer and Sendhoff 2001; the bound of 1e-6 cuts its front short, and JOS4:bounds=0..1 has all of it
    n: 20
    bounds: [[1.0e-6, 1], [0, 1]]
    tags: [scalable]
    let:
      g: 1 + 9*sum(i, 2, n, x[i])/(n-1)
    objectives:
      - x1
      - g*(1 - (x1/g)^0.25 - (x1/g)^4)
  - name: LE1
    source: Lis and Eiben 1997
    n: 2
    bounds: [-5, 10]
    objectives:
      - (x1^2 + x2^2)^0.125
      - ((x1-0.5)^2 + (x2-0.5)^2)^0.25
  - name: Lov2
    source: Lovison 2011
    n: 2
    bounds: [-0.75, 0.75]
    objectives:
      - x2
      - -(x2 - x1^3)/(x1 + 1)
  - name: Lov5
    source: Lovison 2011
    n: 3
    bounds: [-2, 2]
    let:
      p: -x1^2 - (x2-0.15)^2 - 1.01*x3^2 - 0.06*x1*(x2-0.15) + 0.022*x1*x3 + 0.14*(x2-0.15)*x3
      q: -x1^2 - (x2+1.1)^2 - 1.01*(x3/2)^2 - 0.06*x1*(x2+1.1) + 0.022*x1*(x3/2) + 0.14*(x2+1.1)*(x3/2)
      t: sqrt(2*pi/0.35)*exp(p/0.35^2) + sqrt(2*pi/3)*exp(q/9)
    objectives:
      - -(x1 + t)/sqrt(2)
      - -(t - x1)/sqrt(2)
  - name: Lov6
    source: Lovison 2011
    n: 6
    bounds: [[0.1, 0.425], [-0.16, 0.16]]
    objectives:
      - x1
      - 1 - sqrt(x1) - x1*sin(10*pi*x1) + sum(i, 2, n, x[i]^2)
  - name: LZF1
    source: Li and Zhang 2009, F1
    n: 10
    bounds: [[1.0e-6, 1], [0, 1]]
    objectives:
      - x1 + 2*sum(i, 1, 4, (x[2*i+1] - x1^((1 + 3*((2*i+1)-2)/(n-2))/2))^2)/4
      - 1 - sqrt(x1) + 2*sum(i, 1, 5, (x[2*i] - x1^((1 + 3*((2*i)-2)/(n-2))/2))^2)/5
  - name: LZF2
    source: Li and Zhang 2009, F2
    n: 30
    bounds: [[1.0e-6, 1], [-1, 1]]
    objectives:
      - x1 + 2*sum(i, 1, 14, (x[2*i+1] - sin(6*pi*x1 + (2*i+1)*pi/n))^2)/14
      - 1 - sqrt(x1) + 2*sum(i, 1, 15, (x[2*i] - sin(6*pi*x1 + (2*i)*pi/n))^2)/15
  - name: LZF3
    source: Li and Zhang 2009, F3
    n: 30
    bounds: [[1.0e-6, 1], [-1, 1]]
    objectives:
      - x1 + 2*sum(i, 1, 14, (x[2*i+1] - 0.8*x1*cos(6*pi*x1 + (2*i+1)*pi/n))^2)/14
      - 1 - sqrt(x1) + 2*sum(i, 1, 15, (x[2*i] - 0.8*x1*sin(6*pi*x1 + (2*i)*pi/n))^2)/15
  - name: LZF4
    source: Li and Zhang 2009, F4
    n: 30
    bounds: [[1.0e-6, 1], [-1, 1]]
    objectives:
      - x1 + 2*sum(i, 1, 14, (x[2*i+1] - 0.8*x1*cos((6*pi*x1 + (2*i+1)*pi/n)/3))^2)/14
      - 1 - sqrt(x1) + 2*sum(i, 1, 15, (x[2*i] - 0.8*x1*sin(6*pi*x1 + (2*i)*pi/n))^2)/15
  - name: LZF5
    source: Li and Zhang 2009, F5
    n: 30
    bounds: [[1.0e-6, 1], [-1, 1]]
    objectives:
      - x1 + 2*sum(i, 1, 14, (x[2*i+1] - (0.3*x1^2*cos(24*pi*x1 + 4*(2*i+1)*pi/n) + 0.6*x1)*cos(6*pi*x1 + (2*i+1)*pi/n))^2)/14
      - 1 - sqrt(x1) + 2*sum(i, 1, 15, (x[2*i] - (0.3*x1^2*cos(24*pi*x1 + 4*(2*i)*pi/n) + 0.6*x1)*sin(6*pi*x1 + (2*i)*pi/n))^2)/15
  - name: LZF7
    source: Li and Zhang 2009, F7
    n: 10
    bounds: [[1.0e-6, 1], [0, 1]]
    objectives:
      - x1 + 2*sum(i, 1, 4, 4*(x[2*i+1] - x1^((1 + 3*((2*i+1)-2)/(n-2))/2))^2 - cos(8*pi*(x[2*i+1] - x1^((1 + 3*((2*i+1)-2)/(n-2))/2))) + 1)/4
      - 1 - sqrt(x1) + 2*sum(i, 1, 5, 4*(x[2*i] - x1^((1 + 3*((2*i)-2)/(n-2))/2))^2 - cos(8*pi*(x[2*i] - x1^((1 + 3*((2*i)-2)/(n-2))/2))) + 1)/5
  - name: LZF9
    source: Li and Zhang 2009, F9
    n: 30
    bounds: [[0, 1], [-1, 1]]
    objectives:
      - x1 + 2*sum(i, 1, 14, (x[2*i+1] - sin(6*pi*x1 + (2*i+1)*pi/n))^2)/14
      - 1 - x1^2 + 2*sum(i, 1, 15, (x[2*i] - sin(6*pi*x1 + (2*i)*pi/n))^2)/15
  - name: MMR3
    source: Miglierina, Molho and Recchioni 2008
    n: 2
    bounds: [-1, 1]
    objectives:
      - x1^3
      - (x2 - x1)^3
  - name: MMR4
    source: Miglierina, Molho and Recchioni 2008
    n: 3
    bounds: [0, 4]
    objectives:
      - x1 - 2*x2 - x3 - 36/(2*x1 + x2 + 2*x3 + 1)
      - -3*x1 + x2 - x3
  - name: MOP6
    source: Van Veldhuizen 1999, after Deb
    n: 2
    bounds: [0, 1]
    let:
      a: 1 + 10*x2
    objectives:
      - x1
      - a*(1 - (x1/a)^2 - x1/a*sin(8*pi*x1))
  - name: SD
    source: Stadler and Dauer 1992, the four-bar truss
    n: 4
    bounds: [[1, 3], [1.4142135623730951, 3], [1.4142135623730951, 3], [1, 3]]
    objectives:
      - 2*x1 + sqrt(2)*(x2 + x3) + x4
      - 2/x1 + 2*sqrt(2)/x2 + 2*sqrt(2)/x3 + 2/x4
  - name: TKLY1
    source: Tan, Khor, Lee and Yang 2003
    n: 4
    bounds: [[0.1, 1], [0, 1]]
    objectives:
      - x1
      - prod(i, 2, 4, 2 - exp(-((x[i]-0.1)/0.004)^2) - 0.8*exp(-((x[i]-0.9)/0.4)^2))/x1
  - name: VU2
    source: Valenzuela-Rendón and Uresti-Charre 1997
    n: 2
    bounds: [-3, 3]
    objectives:
      - x1 + x2 + 1
      - x1^2 + 2*x2 - 1
  - name: ZDT1
    source: Zitzler, Deb and Thiele 2000
    n: 30
    bounds: [[1.0e-6, 1], [0, 1]]
    tags: [scalable]
    let:
      g: 1 + 9*sum(i, 2, n, x[i])/(n-1)
    objectives:
      - x1
      - g*(1 - sqrt(x1/g))
  - name: ZDT2
    source: Zitzler, Deb and Thiele 2000
    n: 30
    bounds: [0, 1]
    tags: [scalable]
    let:
      g: 1 + 9*sum(i, 2, n, x[i])/(n-1)
    objectives:
      - x1
      - g*(1 - (x1/g)^2)
  - name: ZDT3
    source: Zitzler, Deb and Thiele 2000
    n: 30
    bounds: [[1.0e-6, 1], [0, 1]]
    tags: [scalable]
    let:
      g: 1 + 9*sum(i, 2, n, x[i])/(n-1)
    objectives:
      - x1
      - g*(1 - sqrt(x1/g) - x1/g*sin(10*pi*x1))
  - name: ZDT4
    source: Zitzler, Deb and Thiele 2000
    n: 10
    bounds: [[1.0e-6, 1], [-5, 5]]
    tags: [scalable]
    let:
      g: 1 + 10*(n-1) + sum(i, 2, n, x[i]^2 - 10*cos(4*pi*x[i]))
    objectives:
      - x1
      - g*(1 - sqrt(x1/g))
  - name: ZDT6
    source: Zitzler, Deb and Thiele 2000; the bound of 1e-6 moves its front, and ZDT6:bounds=0..1 has the published one
    n: 10
    bounds: [[0, 1], [1.0e-6, 1]]
    tags: [scalable]
    let:
      t: 1 - exp(-4*x1)*sin(6*pi*x1)^6
      g: 1 + 9*(sum(i, 2, n, x[i])/(n-1))^0.25
    objectives:
      - t
      - g*(1 - (t/g)^2)
