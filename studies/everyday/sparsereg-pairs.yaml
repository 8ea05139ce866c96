title: Sparse regression with two correlated predictors that matter only together
model: sparsereg
replicates: 400
n: [100]
fit: {set: {report: x1}}
inputs: {x1: 'rnorm(0, 1)', x2: '_r*x1 + rnorm(0, sqrt(1 - _r^2))', beta_x1: _b, beta_x2: -_b, sd: 1}
targets: [{name: x1, truth: beta_x1}, {name: sd}, {table: prediction}]
scenarios:
  - {name: faint among 10, n: 40, inputs: {_r: 0.9, _b: 1, idle: 8}}
  - {name: faint among 50, inputs: {_r: 0.9, _b: 0.7, idle: 48}}
  - {name: faint among 80, inputs: {_r: 0.9, _b: 0.7, idle: 78}}
  - {name: faint among 200, inputs: {_r: 0.9, _b: 1, idle: 198}}
  - {name: loosely correlated among 200, inputs: {_r: 0.6, _b: 0.4, idle: 198}}
  - {name: strong among 200, inputs: {_r: 0.99, _b: 5, idle: 198}}
  - {name: strong among 1000, inputs: {_r: 0.95, _b: 3, idle: 998}}
