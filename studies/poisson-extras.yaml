title: Poisson deconvolution, with each unit's rate, quantiles, bands and groups
model: poisson
replicates: 200
n: 60
inputs: {rate: 'rgamma(2, 0.2)'}
scenarios:
  - name: one group
    fit: {method: staircase, draws: 1000, chains: 1}
    targets:
      - {table: units, truth: rate}
      - {p: [0.1, 0.5, 0.9], truth: 'qgamma(p, 2, 0.2)'}
      - {at: [2, 5, 10, 15, 25], limits: band, truth: 'pgamma(at, 2, 0.2)'}
  - name: two groups
    fit: {method: staircase, draws: 1000, chains: 1, by: arm}
    inputs: {arm: 'row <= n / 2 ? "a" : "b"', rate: 'rgamma(2, arm == "a" ? 0.2 : 0.1)'}
    targets:
      - {table: differences, name: cdf, at: 10, truth: 'pgamma(at, 2, 0.1) - pgamma(at, 2, 0.2)'}
  - name: one rate
    n: [1, 10]
    fit: {set: {mixing: none}}
    inputs: {rate: 2.5}
    targets: [{name: rate, limits: [default, conservative]}]
