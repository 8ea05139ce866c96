title: Rates of thousands of units, by the likelihood alone
model: binomial
replicates: 100
scenarios:
  - name: smooth
    n: 6000
    inputs: {p: 'rbeta(2, 3)', trials: 'floor(runif(5, 101))'}
    targets:
      - {at: [0.1, 0.5], limits: [default, band], truth: 'pbeta(at, 2, 3)'}
      - {name: mean, truth: 0.4}
      - {name: sd, truth: 0.2}
      - {table: units, truth: p}
  - name: a spike
    n: 6000
    inputs: {p: 'runif(0, 1) < 0.4 ? 0.01 : rbeta(2, 3)', trials: 'floor(runif(5, 41))'}
    targets:
      - {at: [0.005, 0.01, 0.02], truth: '(at < 0.01 ? 0 : 0.4) + 0.6*pbeta(at, 2, 3)'}
      - {name: mean, truth: 0.244}
      - {table: units, truth: p}
  - name: sharp edges
    n: 6000
    inputs: {p: 'runif(0.2, 0.4)', trials: 'floor(runif(20, 61))'}
    targets:
      - {at: [0.2, 0.3, 0.4], truth: 5*at - 1}
      - {p: 0.9, truth: 0.38}
      - {name: sd, truth: 0.2/sqrt(12)}
      - {table: units, truth: p}
