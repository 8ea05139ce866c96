title: Sparse regression with eight effects
model: sparsereg
replicates: 400
n: [100]
fit: {set: {report: x1}}
inputs:
  x1: rnorm(_centre, 1)
  beta_x1: _b
  x2: rnorm(_centre, 1)
  beta_x2: _b
  x3: rnorm(_centre, 1)
  beta_x3: _b
  x4: rnorm(_centre, 1)
  beta_x4: _b
  x5: rnorm(_centre, 1)
  beta_x5: _b
  x6: rnorm(_centre, 1)
  beta_x6: _b
  x7: rnorm(_centre, 1)
  beta_x7: _b
  x8: rnorm(_centre, 1)
  beta_x8: _b
  sd: 1
targets: [{name: x1, truth: beta_x1}, {name: intercept, truth: 0}, {name: sd}, {table: prediction}]
scenarios:
  - {name: moderate among 12, n: 30, inputs: {_b: 0.4, _centre: 2, idle: 4}}
  - {name: moderate among 50, inputs: {_b: 0.3, _centre: 2, idle: 42}}
  - {name: moderate among 80, inputs: {_b: 0.3, _centre: 0, idle: 72}}
  - {name: moderate among 200, inputs: {_b: 0.3, _centre: 0, idle: 192}}
  - {name: moderate and off centre among 200, inputs: {_b: 0.3, _centre: 2, idle: 192}}
  - {name: moderate and correlated among 200, inputs: {_b: 0.3, _centre: 'rnorm(0, 1)', idle: 192}}
  - {name: moderate among 1000, inputs: {_b: 0.5, _centre: 0, idle: 992}}
  - {name: strong among 50, inputs: {_b: 2, _centre: 0, idle: 42}}
  - {name: strong among 200, inputs: {_b: 2, _centre: 0, idle: 192}}
