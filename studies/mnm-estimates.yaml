title: Many normal means, estimates
model: mnm
replicates: 200
n: [10, 20, 50]
targets: [{table: units, truth: mean}]
scenarios:
  - {name: one mode, inputs: {mean: 'rnorm(0, 0.1)'}}
  - {name: two modes, inputs: {mean: 'rnorm(runif(0, 1) < 0.5 ? -2 : 2, 0.1)'}}
  - {name: outliers, inputs: {mean: 'runif(0, 1) < 0.9 ? 0 : rnorm(-3, 1)'}}
  - {name: one mode classic, inputs: {mean: 'rnorm(0, 0.1)'}, fit: {set: {kind: classic}}}
  - {name: two modes classic, inputs: {mean: 'rnorm(runif(0, 1) < 0.5 ? -2 : 2, 0.1)'}, fit: {set: {kind: classic}}}
  - {name: outliers classic, inputs: {mean: 'runif(0, 1) < 0.9 ? 0 : rnorm(-3, 1)'}, fit: {set: {kind: classic}}}
published:
  source: Liu (2023), Another look at the problem of many-normal-means, Table 1
  replicates: 200
  figures: |
    scenario, n, target, mse
    one mode, 10, units, 0.219
    one mode, 20, units, 0.134
    one mode, 50, units, 0.062
    two modes, 10, units, 0.678
    two modes, 20, units, 0.581
    two modes, 50, units, 0.500
    outliers, 10, units, 0.462
    outliers, 20, units, 0.370
    outliers, 50, units, 0.361
    one mode classic, 10, units, 0.312
    one mode classic, 20, units, 0.166
    one mode classic, 50, units, 0.080
    two modes classic, 10, units, 0.719
    two modes classic, 20, units, 0.557
    two modes classic, 50, units, 0.422
    outliers classic, 10, units, 0.484
    outliers classic, 20, units, 0.376
    outliers classic, 50, units, 0.317
