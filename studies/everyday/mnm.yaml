# The errors vary sixfold, and x ± 1.96 se has a mean length of 4.47.
title: Means with unequal errors
model: mnm
replicates: 200
n: [8, 30, 300]
inputs: {se: '0.41*6^runif(0, 1)'}
targets:
  - {table: units, truth: mean}
  - {name: mean, truth: _mean}
  - {name: sd, truth: _sd}
  - {table: prediction, truth: mean}
scenarios:
  - {name: all alike, inputs: {_mean: 100, _sd: 0, mean: 100}}
  - {name: narrow, inputs: {_mean: 100, _sd: 0.5, mean: 'rnorm(100, 0.5)'}}
  - {name: normal, n: [2, 5, 30, 5000], inputs: {_mean: 0, _sd: 1, mean: 'rnorm(0, 1)'}}
  - {name: wide, inputs: {_mean: 0, _sd: 3, mean: 'rnorm(0, 3)'}}
  - {name: two classes, inputs: {_mean: 0, _sd: 2, mean: 'runif(0, 1) < 0.5 ? -2 : 2'}}
  - {name: a tenth apart, inputs: {_mean: 0.4, _sd: 1.2, mean: 'runif(0, 1) < 0.1 ? 4 : 0'}}
  - {name: skewed, inputs: {_mean: 1.5, _sd: 1.5, mean: rexp(1/1.5)}}
  - {name: heavy tails, inputs: {_mean: 0, _sd: sqrt(5/3), mean: 'rnorm(0, 1)/sqrt(rgamma(2.5, 2.5))'}}
  - {name: equal errors, n: [5, 30], inputs: {se: 1.14, _mean: 50, _sd: 1, mean: 'rnorm(50, 1)'}}
