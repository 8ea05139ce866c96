title: Sparse regression, with 3 of 2,000 predictors that matter
model: sparsereg
replicates: 400
n: [200]
fit: {method: direct, set: {report: x1}, derive: [variance=sd^2]}
inputs: {x1: 'rnorm(0, 1)', x2: 'rnorm(0, 1)', x3: 'rnorm(0, 1)', beta_x1: _b, beta_x2: _b, beta_x3: _b, idle: 1997, sd: 1}
targets:
  - {name: x1, truth: _b}
  - {name: variance, truth: sd^2}
  - table: prediction
scenarios:
  - {name: weak, inputs: {_b: 1/sqrt(3)}}
  - {name: strong, inputs: {_b: 3/sqrt(3)}}
  - {name: few rows, n: [40, 80], inputs: {_b: 3/sqrt(3)}}
published:
  source: Lai, Hannig and Lee (2015), Tables 2 and 3
  replicates: 1000
  figures: |
    scenario, n, target, coverage, mean_length
    weak, 200, x1, 94.6, 0.283
    weak, 200, variance, 94.9, 0.405
    strong, 200, x1, 94.7, 0.282
    strong, 200, variance, 94.1, 0.404
