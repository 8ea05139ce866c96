title: Waits for a success, with probabilities of any shape
model: negbinomial
replicates: 100
fit: {draws: 1000, chains: 1}
scenarios:
  - name: two classes
    n: [10, 200]
    inputs: {p: 'runif(0, 1) < 0.5 ? 0.1 : 0.6', successes: 3}
    targets:
      - {at: [0.05, 0.3, 0.8], limits: [default, band], truth: 'at < 0.1 ? 0 : at < 0.6 ? 0.5 : 1'}
      - {name: mean, truth: 0.35}
      - {name: sd, truth: 0.25}
      - {table: units, truth: p}
  - name: narrow and rare
    n: 60
    inputs: {p: 'rbeta(50, 49950)', successes: 'floor(runif(1, 30))'}
    targets: [{at: 0.0008, truth: 'pbeta(at, 50, 49950)'}, {name: mean, truth: 0.001}]
