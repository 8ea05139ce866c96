title: Assays that miss their mark
model: ld50
replicates: 200
inputs: {dose: row}
targets:
  - {name: ld50, truth: -intercept/slope}
  - name: slope
  - {p: 0.9, truth: (log(9) - intercept)/slope}
scenarios:
  - {name: doses too low, n: 5, inputs: {trials: 10, slope: 0.8, intercept: -5.6}}
  - {name: very steep, n: 5, inputs: {trials: 5, slope: 8, intercept: -26}}
  - {name: nearly flat, n: 5, inputs: {trials: 10, slope: 0.1, intercept: -0.5}}
  - {name: one subject a dose, n: [8, 60], inputs: {trials: 1, slope: 6/n, intercept: -3}}
  - {name: unequal groups, n: 5, inputs: {trials: 'row == 1 ? 2000 : 3', slope: 1.5, intercept: -4.5}}
  - name: controls that die
    n: 6
    fit: {set: {dose: log}}
    inputs: {dose: 'row == 1 ? 0 : 2^(row - 2)', trials: 25, slope: 2, intercept: -3, control: 0.15}
    targets: [{name: ld50, truth: exp(-intercept/slope)}, {name: [slope]}, {p: 0.9, truth: exp((log(9) - intercept)/slope)}]
