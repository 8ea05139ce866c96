title: The gamma distribution, with censoring, quantiles, prediction and groups
model: gamma
replicates: 500
n: [10, 30]
fit: {set: {correction: none}}
inputs: {shape: 2, rate: 1}
targets:
  - name: [shape, rate]
  - {p: [0.5, 0.9], truth: 'qgamma(p, shape, rate)'}
scenarios:
  - {name: a fifth right-censored, inputs: {end: 3}}
  - {name: a quarter below a limit, inputs: {limit: 1}}
  - name: exact
    targets:
      - {p: [0.1, 0.5, 0.9], truth: 'qgamma(p, shape, rate)'}
      - {at: [0.5, 1, 2, 3, 5], limits: band, truth: 'pgamma(at, shape, rate)'}
      - table: prediction
  - name: two groups
    fit: {by: arm}
    inputs: {arm: 'row <= n / 2 ? "a" : "b"', rate: 'arm == "a" ? 1 : 0.5'}
    targets: [{table: differences, name: mean, truth: 2}]
