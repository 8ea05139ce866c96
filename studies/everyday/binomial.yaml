title: Binomial probabilities of any shape
model: binomial
replicates: 100
fit: {draws: 1000, chains: 1}
scenarios:
  - name: a spike
    n: 400
    inputs: {p: 'runif(0, 1) < 0.4 ? 0.01 : rbeta(2, 3)', trials: 'floor(runif(5, 41))'}
    targets:
      - {at: [0.005, 0.01, 0.02], truth: '(at < 0.01 ? 0 : 0.4) + 0.6*pbeta(at, 2, 3)'}
      - {name: mean, truth: 0.244}
      - {table: units, truth: p}
  - name: hospitals
    n: 150
    inputs: {p: 'rbeta(20, 180)', trials: 'floor(runif(30, 301))'}
    targets:
      - {at: [0.06, 0.15], limits: [default, band], truth: 'pbeta(at, 20, 180)'}
      - {p: 0.95, truth: 'qbeta(0.95, 20, 180)'}
      - {name: mean, truth: 0.1}
      - {name: sd, truth: sqrt(0.09/201)}
      - {table: units, truth: p}
  - name: smooth
    n: [5, 50]
    inputs: {p: 'rbeta(5, 5)', trials: 20}
    targets:
      - {at: 0.5, truth: 0.5}
      - {name: mean, truth: 0.5}
      - {name: sd, truth: sqrt(1/44)}
      - {table: units, truth: p}
  - name: mass at both ends
    n: [20, 1000]
    inputs: {_u: 'runif(0, 1)', p: '_u < 0.3 ? 0 : _u < 0.8 ? 0.5 : 1', trials: 10}
    targets:
      - {at: [0, 0.1, 0.9], truth: 'at < 0.5 ? 0.3 : 0.8'}
      - {p: 0.2, truth: 0}
      - {name: sd, truth: 0.35}
      - {table: units, truth: p}
  - name: sharp edges
    n: 5000
    inputs: {p: 'runif(0.2, 0.4)', trials: 30}
    targets: &edges
      - {at: [0.2, 0.3, 0.4], limits: [default, band], truth: 5*at - 1}
      - {name: mean, truth: 0.3}
      - {name: sd, truth: 0.2/sqrt(12)}
  - {name: sharp edges one-sided, n: 60, fit: {level: 0.9}, inputs: {p: 'runif(0.2, 0.4)', trials: 1000}, targets: *edges}
  - name: one trial each
    n: 500
    inputs: {p: 'rbeta(2, 6)', trials: 1}
    targets: [{at: 0.1, truth: 'pbeta(at, 2, 6)'}, {name: mean, truth: 0.25}, {name: sd, truth: sqrt(1/48)}]
  - name: one p
    n: [1, 5]
    fit: {set: {mixing: none}}
    inputs: {p: 0.03, trials: 25}
    targets: [{name: p}]
