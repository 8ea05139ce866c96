title: Interval censoring, with quantiles, bands and groups
model: intervalcensor
replicates: 500
n: [50, 200]
inputs: {time: 'rgamma(2, 1)', first: 'runif(0, 2)', second: 'first + runif(0.5, 2.5)'}
fit: {method: gibbs, draws: 1000, chains: 1}
scenarios:
  - name: one group
    targets:
      - {p: [0.25, 0.5], truth: 'qgamma(p, 2, 1)'}
      - {at: [0.5, 1, 1.5, 2, 2.5, 3], limits: band, truth: 'pgamma(at, 2, 1)'}
  - name: two groups
    fit: {by: arm}
    inputs: {arm: 'row <= n / 2 ? "a" : "b"', time: 'rgamma(2, arm == "a" ? 1 : 1.5)'}
    targets:
      - {table: differences, name: cdf, at: 1.5, truth: 'pgamma(at, 2, 1.5) - pgamma(at, 2, 1)'}
      - {table: differences, name: quantiles, p: 0.5, truth: 'qgamma(p, 2, 1.5) - qgamma(p, 2, 1)'}
