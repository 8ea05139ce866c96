title: Regression with Cauchy errors
model: cauchyreg
replicates: 500
n: [4, 10, 30]
inputs: {x: 'rnorm(0, 1)', intercept: 0, scale: 1}
targets: [{name: intercept}, {name: x, truth: beta_x}, {name: scale}]
scenarios:
  - {name: slope 1, inputs: {beta_x: 1}}
  - {name: slope 2, inputs: {beta_x: 2}}
  - {name: slope 5, inputs: {beta_x: 5}}
published:
  source: Hannig, Lai and Lee (2014), Computational issues of generalized fiducial inference, Tables 7 to 9
  replicates: 500
  figures: |
    scenario, n, target, coverage, median_length
    slope 1, 4, intercept, 94, 8.68
    slope 1, 4, x, 94, 12.03
    slope 1, 4, scale, 96, 7.61
    slope 1, 10, intercept, 95, 2.63
    slope 1, 10, x, 94, 3.10
    slope 1, 10, scale, 94, 2.53
    slope 1, 30, intercept, 96, 1.14
    slope 1, 30, x, 94, 1.20
    slope 1, 30, scale, 95, 1.09
    slope 2, 4, intercept, 94, 9.33
    slope 2, 4, x, 95, 12.17
    slope 2, 4, scale, 96, 7.50
    slope 2, 10, intercept, 95, 2.63
    slope 2, 10, x, 95, 3.05
    slope 2, 10, scale, 95, 2.42
    slope 2, 30, intercept, 94, 1.13
    slope 2, 30, x, 96, 1.20
    slope 2, 30, scale, 94, 1.12
    slope 5, 4, intercept, 95, 8.92
    slope 5, 4, x, 95, 11.76
    slope 5, 4, scale, 94, 7.62
    slope 5, 10, intercept, 96, 2.53
    slope 5, 10, x, 95, 2.93
    slope 5, 10, scale, 94, 2.34
    slope 5, 30, intercept, 94, 1.13
    slope 5, 30, x, 94, 1.20
    slope 5, 30, scale, 94, 1.10
