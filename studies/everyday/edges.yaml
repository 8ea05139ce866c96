title: Curves that the data barely bound
model: equation
replicates: 200
scenarios:
  - name: a plateau far out of sight
    model: michaelis
    n: 12
    inputs: {x: row, Vm: 2000, K: 1000, sd: 0.5}
    targets: [{name: [Vm, K, sd]}]
  - name: a decay that looks straight
    model: decay
    n: 12
    inputs: {x: row - 1, initial: 100, plateau: 0, rate: 0.005, sd: 0.5}
    targets: [{name: [initial, plateau, rate]}]
  - name: a step between two doses
    model: logistic4
    n: 12
    inputs: {x: 2^(row/2), zero: 100, full: 0, ec50: 9.2, hill: 40, sd: 3}
    targets: [{name: [zero, full, ec50, hill, sd]}]
  - name: two exponentials that nearly merge
    fit: {set: {equation: y = a1*exp(-x/t1) + a2*exp(-x/t2) + sd*normal}}
    n: 30
    inputs: {x: 0.4*row, a1: 12, t1: 4, a2: -14, t2: 7, sd: 0.15}
    targets: [{name: [a1, t1, a2, t2, sd]}]
  - name: a wave
    fit: {set: {equation: y = c + A*sin(w*x + phi) + sd*normal}}
    n: 20
    inputs: {x: row/2, c: 1, A: 1.5, w: 1.3, phi: 1, sd: 0.5}
    targets: [{name: [A, w, phi]}]
  - name: rounding that hides the noise
    fit: {set: {equation: y = a + b*x + sd*normal, resolution: 1}}
    n: 10
    inputs: {x: row, a: 2.2, b: 0.43, sd: 0.05}
    targets: [{name: [a, b, sd]}]
  - name: yes or no, often separated
    fit: {set: {equation: y = a + b*x + logistic}}
    n: 12
    inputs: {x: row, a: -19, b: 3, end: 0, limit: 0}
    targets: [{name: [a, b]}]
  - name: a steep assay whose controls die
    model: ld50
    fit: {set: {dose: log}}
    n: 6
    inputs: {dose: 'row == 1 ? 0 : 2^(row - 2)', trials: 75, slope: 30, intercept: -64.5, control: 0.08}
    targets: [{name: ld50, truth: exp(-intercept/slope)}, {name: [slope]}]
  - name: a steep assay whose controls seldom die
    model: ld50
    fit: {set: {dose: log}}
    n: 6
    inputs: {dose: 'row == 1 ? 0 : 2^(row - 2)', trials: 75, slope: 30, intercept: -64.5, control: 0.03}
    targets: [{name: ld50, truth: exp(-intercept/slope)}, {name: [slope]}]
