# A test with no failure is refused, and counts under "failed".
title: Weibull lives with few failures
model: weibull
replicates: 500
fit: {set: {location: 0}, level: 0.9}
inputs: {shape: 1.5, scale: 1}
targets:
  - name: shape
  - {p: [0.001, 0.1, 0.5], truth: scale*(-log(1 - p))^(1/shape)}
scenarios:
  - {name: 3 failures expected, n: 1000, inputs: {end: 0.0208}}
  - {name: 8 failures expected, n: 1000, inputs: {end: 0.0401}}
  - {name: a quarter fail, n: 20, inputs: {end: 0.436}}
  - {name: most fail, n: 10, inputs: {end: 1.373}}
  - {name: staggered entry, n: 200, inputs: {end: 'runif(0, 0.16)'}}
  - {name: random censoring, n: 15, inputs: {end: rexp(1.5)}}
  - {name: a steep fleet, n: 5000, inputs: {shape: 8, end: 0.42}}
  - {name: a heavy tail, n: 5, inputs: {shape: 0.3}}
  - {name: most below a limit, n: 20, inputs: {limit: 1.13}}
  - {name: two inspections, n: 30, inputs: {first: 0.3, second: 0.6}}
  - {name: 3 failures two-sided, n: 1000, fit: {level: 0.95}, inputs: {end: 0.0208}}
