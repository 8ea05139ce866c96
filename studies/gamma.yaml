title: The gamma distribution
model: gamma
replicates: 500
n: [3, 10, 30]
inputs: {rate: 1}
targets: [{name: [shape, rate]}]
scenarios:
  - {name: shape 1, inputs: {shape: 1}}
  - {name: shape 0.5, inputs: {shape: 0.5}}
  - {name: shape 5, inputs: {shape: 5}}
published:
  source: Hannig, Lai and Lee (2014), Computational issues of generalized fiducial inference, Tables 1 to 3
  replicates: 500
  figures: |
    scenario, n, target, coverage, median_length
    shape 1, 3, shape, 95, 3.31
    shape 1, 3, rate, 93, 4.58
    shape 1, 10, shape, 96, 1.60
    shape 1, 10, rate, 93, 1.88
    shape 1, 30, shape, 95, 0.92
    shape 1, 30, rate, 93, 1.14
    shape 0.5, 3, shape, 94, 2.08
    shape 0.5, 3, rate, 93, 7.38
    shape 0.5, 10, shape, 93, 0.76
    shape 0.5, 10, rate, 95, 2.39
    shape 0.5, 30, shape, 94, 0.41
    shape 0.5, 30, rate, 93, 1.25
    shape 5, 3, shape, 92, 19.29
    shape 5, 3, rate, 91, 3.89
    shape 5, 10, shape, 94, 8.95
    shape 5, 10, rate, 95, 1.84
    shape 5, 30, shape, 95, 5.00
    shape 5, 30, rate, 95, 1.05
