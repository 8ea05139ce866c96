# A test "covers" when its p-value is above 0.05, so its size is what that lacks of 100.
title: The test of two curves that are the same
replicates: 1000
model: intervalcensor
fit: {by: arm}
inputs: {time: rexp(1)}
targets: [{table: tests}]
scenarios:
  - {name: complete, n: 20, inputs: {arm: 'row <= n/2 ? "a" : "b"'}}
  - {name: censored, n: [20, 60], inputs: {arm: 'row <= n/2 ? "a" : "b"', end: 'runif(0, 3)'}}
  - {name: one censored sooner, n: [20, 60], inputs: {arm: 'row <= n/2 ? "a" : "b"', end: 'arm == "a" ? runif(0, 1) : runif(0, 6)'}}
  - {name: the small one censored sooner, n: 60, inputs: {arm: 'row <= 10 ? "a" : "b"', end: 'arm == "a" ? runif(0, 1) : runif(0, 6)'}}
  - {name: the large one censored sooner, n: 60, inputs: {arm: 'row <= 10 ? "a" : "b"', end: 'arm == "b" ? runif(0, 1) : runif(0, 6)'}}
  - {name: two inspections, n: [20, 60], inputs: {arm: 'row <= n/2 ? "a" : "b"', first: 'runif(0, 1)', second: 'first + runif(0.3, 1.5)'}}
  - {name: seen once, n: [20, 60], inputs: {arm: 'row <= n/2 ? "a" : "b"', seen: 'runif(0, 2)'}}
  - {name: other visits, n: [20, 60], inputs: {arm: 'row <= n/2 ? "a" : "b"', first: 'arm == "a" ? 0.3 : 0.6', second: 2*first, third: 3*first}}
  - {name: delayed entry, n: 30, inputs: {arm: 'row <= n/2 ? "a" : "b"', entry: 'max(runif(-0.5, 1), 0)', time: entry + rexp(1), end: entry + 2}}
