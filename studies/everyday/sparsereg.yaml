title: Sparse regression with faint or correlated predictors
model: sparsereg
replicates: 200
fit: {set: {report: x1}}
inputs: {sd: 1}
targets: [{name: x1, truth: beta_x1}, {name: sd}, {table: prediction}]
scenarios:
  - {name: nothing matters, n: 100, inputs: {x1: 'rnorm(0, 1)', beta_x1: 0, idle: 200}}
  - {name: a faint effect, n: 100, inputs: {x1: 'rnorm(0, 1)', beta_x1: 0.25, idle: 200}}
  - {name: a twin, n: 100, inputs: {x1: 'rnorm(0, 1)', x2: 'x1 + rnorm(0, 0.2)', beta_x1: 1, beta_x2: 0, idle: 200}}
  - {name: few rows, n: 12, inputs: {x1: 'rnorm(0, 1)', beta_x1: 2, idle: 50}}
  - {name: few predictors, n: [30, 2000], inputs: {x1: 'rnorm(0, 1)', beta_x1: 0.5, idle: 4}}
