title: The negative binomial
model: negbinomial
replicates: 200
scenarios:
  - name: deconvolution
    n: 40
    fit: {method: staircase, draws: 1000, chains: 1}
    inputs: {p: 'rbeta(3, 4)', successes: 10}
    targets: [{at: [0.2, 0.4, 0.7], truth: 'pbeta(at, 3, 4)'}, {table: units, truth: p}]
  - name: one p
    n: [1, 10]
    fit: {set: {mixing: none}}
    inputs: {p: 0.2, successes: 3}
    targets: [{name: p}]
