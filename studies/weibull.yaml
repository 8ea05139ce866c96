title: The Weibull distribution of three parameters
model: weibull
replicates: 500
n: [4, 10, 30]
inputs: {scale: 1, location: 0}
targets: [{name: shape}, {name: rate, truth: 1 / scale}, {name: location}]
scenarios:
  - {name: shape 1, inputs: {shape: 1}}
  - {name: shape 0.5, inputs: {shape: 0.5}}
  - {name: shape 5, inputs: {shape: 5}}
published:
  source: Hannig, Lai and Lee (2014), Computational issues of generalized fiducial inference, Tables 4 to 6
  replicates: 500
  figures: |
    scenario, n, target, coverage, median_length
    shape 1, 4, shape, 98, 10.55
    shape 1, 4, rate, 100, 26.96
    shape 1, 4, location, 98, 6.94
    shape 1, 10, shape, 96, 2.46
    shape 1, 10, rate, 96, 2.21
    shape 1, 10, location, 97, 1.50
    shape 1, 30, shape, 93, 0.70
    shape 1, 30, rate, 96, 0.91
    shape 1, 30, location, 97, 0.20
    shape 0.5, 4, shape, 97, 3.61
    shape 0.5, 4, rate, 99, 50.30
    shape 0.5, 4, location, 98, 3.77
    shape 0.5, 10, shape, 95, 0.59
    shape 0.5, 10, rate, 96, 4.05
    shape 0.5, 10, location, 97, 0.18
    shape 0.5, 30, shape, 93, 0.29
    shape 0.5, 30, rate, 95, 1.71
    shape 0.5, 30, location, 95, 0.013
    shape 5, 4, shape, 93, 27.19
    shape 5, 4, rate, 100, 27.53
    shape 5, 4, location, 91, 4.26
    shape 5, 10, shape, 96, 42.81
    shape 5, 10, rate, 96, 3.20
    shape 5, 10, location, 96, 7.84
    shape 5, 30, shape, 97, 40.70
    shape 5, 30, rate, 97, 1.80
    shape 5, 30, location, 97, 7.63
