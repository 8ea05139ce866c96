title: Binomial deconvolution of 1,000 units
model: binomial
replicates: 500
n: 1000
fit: {method: staircase, draws: 2000, warmup: 500, chains: 1}
scenarios:
  - name: 1
    inputs:
      p: 'rbeta(5, 5)'
      trials: 20
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: pbeta(at, 5, 5)
  - name: 2
    inputs:
      p: 'runif(0, 1) < 0.5 ? rbeta(10, 30) : rbeta(30, 10)'
      trials: 20
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: (pbeta(at, 10, 30) + pbeta(at, 30, 10)) / 2
  - name: 3
    inputs:
      p: 'rbeta(8, 8)'
      trials: floor(runif(100, 201))
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: pbeta(at, 8, 8)
  - name: 4
    inputs:
      p: 'runif(0, 1) < 0.5 ? rbeta(60, 10) : rbeta(10, 60)'
      trials: 100
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: (pbeta(at, 60, 10) + pbeta(at, 10, 60)) / 2
  - name: 5
    inputs:
      p: '-log(1 - runif(0, 1) * (1 - exp(-8))) / 8'
      trials: 100
    targets:
      - at: [0.15, 0.25, 0.5, 0.75, 0.85]
        limits: [default, conservative]
        truth: (1 - exp(-8 * at)) / (1 - exp(-8))
published:
  source: Cui and Hannig, A fiducial approach to nonparametric deconvolution problem, Tables 4 to 6
  replicates: 500
  # The table of squared errors has 0.95 for the last point of scenario 2, where the text has 0.85.
  figures: |
    scenario, n, target, coverage, mean_length, mse
    1, 1000, cdf 0.15, 98, 27e-3, 0.50e-4
    1, 1000, cdf 0.15 conservative, 99, 29e-3,
    1, 1000, cdf 0.25, 100, 64e-3, 1.49e-4
    1, 1000, cdf 0.25 conservative, 100, 69e-3,
    1, 1000, cdf 0.5, 100, 147e-3, 3.92e-4
    1, 1000, cdf 0.5 conservative, 100, 156e-3,
    1, 1000, cdf 0.75, 100, 64e-3, 1.32e-4
    1, 1000, cdf 0.75 conservative, 100, 69e-3,
    1, 1000, cdf 0.85, 98, 26e-3, 0.48e-4
    1, 1000, cdf 0.85 conservative, 99, 29e-3,
    2, 1000, cdf 0.15, 93, 69e-3, 5e-4
    2, 1000, cdf 0.15 conservative, 98, 75e-3,
    2, 1000, cdf 0.25, 100, 132e-3, 4e-4
    2, 1000, cdf 0.25 conservative, 100, 142e-3,
    2, 1000, cdf 0.5, 97, 72e-3, 3e-4
    2, 1000, cdf 0.5 conservative, 98, 76e-3,
    2, 1000, cdf 0.75, 100, 132e-3, 4e-4
    2, 1000, cdf 0.75 conservative, 100, 142e-3,
    2, 1000, cdf 0.85, 95, 70e-3, 4e-4
    2, 1000, cdf 0.85 conservative, 97, 75e-3,
    3, 1000, cdf 0.15, 99, 7e-3, 0.02e-4
    3, 1000, cdf 0.15 conservative, 99, 7e-3,
    3, 1000, cdf 0.25, 98, 25e-3, 0.28e-4
    3, 1000, cdf 0.25 conservative, 99, 27e-3,
    3, 1000, cdf 0.5, 99, 92e-3, 3.02e-4
    3, 1000, cdf 0.5 conservative, 100, 96e-3,
    3, 1000, cdf 0.75, 99, 25e-3, 0.29e-4
    3, 1000, cdf 0.75 conservative, 99, 27e-3,
    3, 1000, cdf 0.85, 99, 7e-3, 0.02e-4
    3, 1000, cdf 0.85 conservative, 99, 7e-3,
    4, 1000, cdf 0.15, 100, 99e-3, 3e-4
    4, 1000, cdf 0.15 conservative, 100, 105e-3,
    4, 1000, cdf 0.25, 95, 65e-3, 3e-4
    4, 1000, cdf 0.25 conservative, 95, 67e-3,
    4, 1000, cdf 0.5, 96, 62e-3, 2e-4
    4, 1000, cdf 0.5 conservative, 96, 63e-3,
    4, 1000, cdf 0.75, 94, 65e-3, 3e-4
    4, 1000, cdf 0.75 conservative, 96, 67e-3,
    4, 1000, cdf 0.85, 100, 99e-3, 3e-4
    4, 1000, cdf 0.85 conservative, 100, 105e-3,
    5, 1000, cdf 0.15, 99, 81e-3, 2e-4
    5, 1000, cdf 0.15 conservative, 100, 86e-3,
    5, 1000, cdf 0.25, 99, 57e-3, 1e-4
    5, 1000, cdf 0.25 conservative, 99, 60e-3,
    5, 1000, cdf 0.5, 98, 21e-3, 0.20e-4
    5, 1000, cdf 0.5 conservative, 98, 22e-3,
    5, 1000, cdf 0.75, 99, 7e-3, 0.02e-4
    5, 1000, cdf 0.75 conservative, 100, 8e-3,
    5, 1000, cdf 0.85, 99, 5e-3, 0.01e-4
    5, 1000, cdf 0.85 conservative, 99, 6e-3,
