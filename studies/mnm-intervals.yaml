title: Many normal means, intervals
model: mnm
replicates: 200
n: [10, 20]
fit: {method: plausibility}
targets: [{table: units, truth: mean, limits: [default, conservative]}]
scenarios:
  - {name: one mode 50%, fit: {level: 0.5}, inputs: {mean: 'rnorm(0, 0.1)'}}
  - {name: one mode 75%, fit: {level: 0.75}, inputs: {mean: 'rnorm(0, 0.1)'}}
  - {name: one mode 90%, fit: {level: 0.9}, inputs: {mean: 'rnorm(0, 0.1)'}}
  - {name: one mode 95%, fit: {level: 0.95}, inputs: {mean: 'rnorm(0, 0.1)'}}
  - {name: two modes 50%, fit: {level: 0.5}, inputs: {mean: 'rnorm(runif(0, 1) < 0.5 ? -2 : 2, 0.1)'}}
  - {name: two modes 75%, fit: {level: 0.75}, inputs: {mean: 'rnorm(runif(0, 1) < 0.5 ? -2 : 2, 0.1)'}}
  - {name: two modes 90%, fit: {level: 0.9}, inputs: {mean: 'rnorm(runif(0, 1) < 0.5 ? -2 : 2, 0.1)'}}
  - {name: two modes 95%, fit: {level: 0.95}, inputs: {mean: 'rnorm(runif(0, 1) < 0.5 ? -2 : 2, 0.1)'}}
  - {name: outliers 50%, fit: {level: 0.5}, inputs: {mean: 'runif(0, 1) < 0.9 ? 0 : rnorm(-3, 1)'}}
  - {name: outliers 75%, fit: {level: 0.75}, inputs: {mean: 'runif(0, 1) < 0.9 ? 0 : rnorm(-3, 1)'}}
  - {name: outliers 90%, fit: {level: 0.9}, inputs: {mean: 'runif(0, 1) < 0.9 ? 0 : rnorm(-3, 1)'}}
  - {name: outliers 95%, fit: {level: 0.95}, inputs: {mean: 'runif(0, 1) < 0.9 ? 0 : rnorm(-3, 1)'}}
published:
  source: Liu (2023), Another look at the problem of many-normal-means, Table 2
  replicates: 200
  figures: |
    scenario, n, target, coverage, mean_length
    one mode 50%, 10, units conservative, 93.43, 2.14
    one mode 50%, 20, units conservative, 96.79, 1.99
    one mode 75%, 10, units conservative, 97.56, 2.47
    one mode 75%, 20, units conservative, 97.93, 2.18
    one mode 90%, 10, units conservative, 99.18, 2.84
    one mode 90%, 20, units conservative, 98.93, 2.42
    one mode 95%, 10, units conservative, 99.50, 3.19
    one mode 95%, 20, units conservative, 99.14, 2.59
    two modes 50%, 10, units conservative, 97.91, 4.34
    two modes 50%, 20, units conservative, 99.08, 3.42
    two modes 75%, 10, units conservative, 98.56, 4.68
    two modes 75%, 20, units conservative, 99.23, 3.97
    two modes 90%, 10, units conservative, 98.42, 4.89
    two modes 90%, 20, units conservative, 99.44, 4.50
    two modes 95%, 10, units conservative, 98.71, 5.09
    two modes 95%, 20, units conservative, 99.29, 4.64
    outliers 50%, 10, units conservative, 94.72, 2.67
    outliers 50%, 20, units conservative, 95.73, 2.36
    outliers 75%, 10, units conservative, 96.06, 3.03
    outliers 75%, 20, units conservative, 97.01, 2.56
    outliers 90%, 10, units conservative, 97.97, 3.43
    outliers 90%, 20, units conservative, 98.41, 2.79
    outliers 95%, 10, units conservative, 98.28, 3.76
    outliers 95%, 20, units conservative, 98.54, 2.97
