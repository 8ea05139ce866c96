title: Interval censoring, at the median
model: intervalcensor
replicates: 1000
n: [50, 75, 100, 200, 500, 800, 1000]
fit: {method: gibbs, draws: 1000, warmup: 100, chains: 1, set: {grid: '0:5:101'}}
scenarios:
  - name: 1
    inputs: {time: rexp(1), visit: rexp(1)}
    targets: [{at: 0.693147, truth: 1 - exp(-at)}]
  - name: 2
    inputs: {time: 'rgamma(3, 1)', visit: 'runif(0, 5)'}
    targets: [{at: 2.67406, truth: 'pgamma(at, 3, 1)'}]
  - name: 3
    inputs: {time: 'rgamma(2, 1)', first: 'runif(0, 2)', second: 'first + runif(0.5, 2.5)'}
    targets: [{at: 1.678347, truth: 'pgamma(at, 2, 1)'}]
  - name: 4
    fit: {set: {grid: '0:3:101'}}
    inputs:
      time: rexp(1)
      _visits: floor(runif(1, 5))
      a: runif(0, 3)
      b: '_visits >= 2 ? runif(0, 3) : Inf'
      c: '_visits >= 3 ? runif(0, 3) : Inf'
      d: '_visits >= 4 ? runif(0, 3) : Inf'
    targets: [{at: 0.693147, truth: 1 - exp(-at)}]
published:
  source: Cui, Hannig and Kosorok, A unified nonparametric fiducial approach to interval-censored data, Tables 1 to 4
  replicates: 1000
  figures: |
    scenario, n, target, below, above, mean_length, mse
    1, 50, cdf 0.6931, 1.1, 2.4, 0.414, 103e-4
    1, 75, cdf 0.6931, 1.0, 1.6, 0.364, 69e-4
    1, 100, cdf 0.6931, 1.0, 1.4, 0.332, 56e-4
    1, 200, cdf 0.6931, 1.3, 1.8, 0.262, 36e-4
    1, 500, cdf 0.6931, 0.7, 1.2, 0.188, 17e-4
    1, 800, cdf 0.6931, 0.9, 1.7, 0.159, 12e-4
    1, 1000, cdf 0.6931, 1.6, 0.9, 0.146, 10e-4
    2, 50, cdf 2.674, 1.5, 3.6, 0.429, 116e-4
    2, 75, cdf 2.674, 1.1, 2.3, 0.382, 83e-4
    2, 100, cdf 2.674, 0.6, 3.1, 0.351, 69e-4
    2, 200, cdf 2.674, 0.6, 1.4, 0.280, 39e-4
    2, 500, cdf 2.674, 1.1, 0.7, 0.205, 19e-4
    2, 800, cdf 2.674, 0.7, 1.1, 0.174, 14e-4
    2, 1000, cdf 2.674, 0.7, 1.1, 0.159, 11e-4
    3, 50, cdf 1.678, 2.1, 2.9, 0.324, 67e-4
    3, 75, cdf 1.678, 1.4, 1.3, 0.280, 42e-4
    3, 100, cdf 1.678, 1.6, 1.3, 0.252, 33e-4
    3, 200, cdf 1.678, 1.5, 0.9, 0.193, 20e-4
    3, 500, cdf 1.678, 1.9, 1.1, 0.133, 10e-4
    3, 800, cdf 1.678, 1.9, 2.1, 0.111, 7e-4
    3, 1000, cdf 1.678, 2.1, 2.1, 0.101, 6e-4
    4, 50, cdf 0.6931, 1.0, 4.0, 0.373, 90e-4
    4, 75, cdf 0.6931, 1.0, 3.7, 0.323, 66e-4
    4, 100, cdf 0.6931, 1.4, 1.6, 0.291, 47e-4
    4, 200, cdf 0.6931, 1.2, 2.8, 0.224, 28e-4
    4, 500, cdf 0.6931, 1.7, 2.9, 0.155, 14e-4
    4, 800, cdf 0.6931, 0.7, 2.0, 0.129, 9e-4
    4, 1000, cdf 0.6931, 1.2, 1.8, 0.117, 7e-4
