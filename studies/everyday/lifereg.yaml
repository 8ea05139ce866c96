# The intercept is at x = 0, outside the design. A test with under two failures is refused.
title: Lifetime regression on few rows and few failures
model: lifereg
replicates: 500
fit: {set: {formula: time ~ x}, derive: [low=intercept - 2*sigma]}
inputs: {intercept: 1, beta_x: -0.5, sigma: 0.5}
targets:
  - name: [intercept, sigma]
  - {name: x, truth: beta_x}
  - {name: low, truth: intercept - 2*sigma}
scenarios:
  - {name: complete, n: 8, inputs: {x: 1 + 2*row/n}}
  - {name: half fail, n: [8, 30], inputs: {x: 1 + 2*row/n, end: 0.8}}
  - {name: 3 failures expected, n: 8, inputs: {x: 1 + 2*row/n, end: 0.63}}
  - {name: 3 failures of many, n: 200, inputs: {x: 1 + 2*row/n, end: 0.113}}
  - {name: two arms with 5 failures, n: 20, inputs: {x: 'row <= n/2 ? 1 : 2', end: 0.66}}
  - {name: random censoring, n: 12, inputs: {x: 'rnorm(2, 1)', end: rexp(0.7)}}
  - {name: lognormal and half fail, n: 8, inputs: {x: 1 + 2*row/n, end: 0.95}, fit: {set: {formula: time ~ x, family: lognormal}}}
  - {name: lognormal with 4 failures, n: 100, inputs: {x: 1 + 2*row/n, end: 0.36}, fit: {set: {formula: time ~ x, family: lognormal}}}
  - {name: lognormal below a limit, n: 12, inputs: {x: 1 + 2*row/n, limit: 1}, fit: {set: {formula: time ~ x, family: lognormal}}}
  - {name: loglogistic, n: 10, inputs: {x: 1 + 2*row/n, end: 1}, fit: {set: {formula: time ~ x, family: loglogistic}}}
  - {name: normal, n: 10, inputs: {x: 1 + 2*row/n, end: 0}, fit: {set: {formula: time ~ x, family: normal}}}
  - {name: inspections, n: [8, 30], inputs: {x: 1 + 2*row/n, every: 0.4, end: 1.6}}
  - {name: seen once, n: 40, inputs: {x: 1 + 2*row/n, end: 'runif(0.2, 2)', limit: end}}
  - {name: delayed entry, n: [10, 40], inputs: {x: 1 + 2*row/n, entry: 'runif(0, 1)', end: entry + 0.8}}
  - {name: lognormal and all late, n: 25, inputs: {x: 1 + 2*row/n, entry: 'runif(0.6, 1.2)', end: entry + 1}, fit: {set: {formula: time ~ x, family: lognormal}}}
  - {name: five terms, n: 20, inputs: {x: 1 + 2*row/n, a: 'rnorm(0, 1)', b: 'rnorm(0, 1)', c: 'rnorm(0, 1)', d: 'rnorm(0, 1)', end: 0.9}, fit: {set: {formula: time ~ x + a + b + c + d}}}
