# A test "covers" when its p-value is above 0.05, so its power is what that lacks of 100.
title: The power of the test of two curves
model: intervalcensor
replicates: 400
n: 200
fit: {by: arm}
targets: [{table: tests}]
scenarios:
  - {name: Weibull shapes 0.7 and 2, inputs: {arm: 'row <= n/2 ? "a" : "b"', time: 'rexp(1)^(arm == "a" ? 1/0.7 : 1/2)', end: 'runif(0, 4)'}}
  - {name: a hazard ratio of 1.5, inputs: {arm: 'row <= n/2 ? "a" : "b"', time: 'rexp(arm == "a" ? 1 : 1.5)'}}
