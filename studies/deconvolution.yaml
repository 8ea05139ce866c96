title: Binomial deconvolution
model: binomial
replicates: 500
fit: {method: staircase, draws: 2000, warmup: 500, chains: 1}
scenarios:
  - name: 1
    n: 50
    inputs:
      p: 'rbeta(5, 5)'
      trials: 20
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: pbeta(at, 5, 5)
  - name: 2
    n: 50
    inputs:
      p: 'runif(0, 1) < 0.5 ? rbeta(10, 30) : rbeta(30, 10)'
      trials: 20
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: (pbeta(at, 10, 30) + pbeta(at, 30, 10)) / 2
  - name: 3
    n: 100
    inputs:
      p: 'rbeta(8, 8)'
      trials: floor(runif(100, 201))
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: pbeta(at, 8, 8)
  - name: 4
    n: 100
    inputs:
      p: 'runif(0, 1) < 0.5 ? rbeta(60, 10) : rbeta(10, 60)'
      trials: 100
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: (pbeta(at, 60, 10) + pbeta(at, 10, 60)) / 2
  - name: 5
    n: 200
    inputs:
      p: '-log(1 - runif(0, 1) * (1 - exp(-8))) / 8'
      trials: 100
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: (1 - exp(-8 * at)) / (1 - exp(-8))
published:
  source: Cui and Hannig, A fiducial approach to nonparametric deconvolution problem, Tables 1 to 3
  replicates: 500
  # The table of squared errors has 0.95 for the last point of scenario 2, where the text has 0.85.
  figures: |
    scenario, n, target, coverage, mean_length, mse
    1, 50, cdf 0.15, 99, 123e-3, 5e-4
    1, 50, cdf 0.15 conservative, 100, 139e-3,
    1, 50, cdf 0.25, 99, 220e-3, 20e-4
    1, 50, cdf 0.25 conservative, 100, 241e-3,
    1, 50, cdf 0.5, 100, 426e-3, 51e-4
    1, 50, cdf 0.5 conservative, 100, 465e-3,
    1, 50, cdf 0.75, 100, 217e-3, 18e-4
    1, 50, cdf 0.75 conservative, 100, 239e-3,
    1, 50, cdf 0.85, 100, 121e-3, 5e-4
    1, 50, cdf 0.85 conservative, 100, 137e-3,
    2, 50, cdf 0.15, 98, 243e-3, 41e-4
    2, 50, cdf 0.15 conservative, 99, 266e-3,
    2, 50, cdf 0.25, 100, 357e-3, 39e-4
    2, 50, cdf 0.25 conservative, 100, 390e-3,
    2, 50, cdf 0.5, 98, 305e-3, 49e-4
    2, 50, cdf 0.5 conservative, 98, 330e-3,
    2, 50, cdf 0.75, 100, 352e-3, 37e-4
    2, 50, cdf 0.75 conservative, 100, 385e-3,
    2, 50, cdf 0.85, 97, 245e-3, 46e-4
    2, 50, cdf 0.85 conservative, 99, 268e-3,
    3, 100, cdf 0.15, 100, 35e-3, 0.14e-4
    3, 100, cdf 0.15 conservative, 100, 42e-3,
    3, 100, cdf 0.25, 99, 77e-3, 2.57e-4
    3, 100, cdf 0.25 conservative, 99, 84e-3,
    3, 100, cdf 0.5, 99, 243e-3, 22.85e-4
    3, 100, cdf 0.5 conservative, 99, 259e-3,
    3, 100, cdf 0.75, 98, 78e-3, 2.54e-4
    3, 100, cdf 0.75 conservative, 99, 86e-3,
    3, 100, cdf 0.85, 99, 35e-3, 0.16e-4
    3, 100, cdf 0.85 conservative, 100, 42e-3,
    4, 100, cdf 0.15, 99, 240e-3, 22e-4
    4, 100, cdf 0.15 conservative, 100, 259e-3,
    4, 100, cdf 0.25, 95, 201e-3, 27e-4
    4, 100, cdf 0.25 conservative, 97, 213e-3,
    4, 100, cdf 0.5, 95, 193e-3, 25e-4
    4, 100, cdf 0.5 conservative, 96, 202e-3,
    4, 100, cdf 0.75, 95, 201e-3, 26e-4
    4, 100, cdf 0.75 conservative, 95, 213e-3,
    4, 100, cdf 0.85, 99, 240e-3, 20e-4
    4, 100, cdf 0.85 conservative, 99, 259e-3,
    5, 200, cdf 0.15, 99, 160e-3, 11e-4
    5, 200, cdf 0.15 conservative, 99, 171e-3,
    5, 200, cdf 0.25, 97, 115e-3, 6e-4
    5, 200, cdf 0.25 conservative, 98, 124e-3,
    5, 200, cdf 0.5, 98, 45e-3, 1e-4
    5, 200, cdf 0.5 conservative, 98, 50e-3,
    5, 200, cdf 0.75, 98, 20e-3, 0.13e-4
    5, 200, cdf 0.75 conservative, 99, 24e-3,
    5, 200, cdf 0.85, 99, 17e-3, 0.05e-4
    5, 200, cdf 0.85 conservative, 100, 20e-3,
