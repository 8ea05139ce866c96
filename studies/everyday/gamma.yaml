# A sample with fewer than two exact values is refused, and counts under "failed".
title: Gamma values, censored or extreme
model: gamma
replicates: 500
fit: {level: 0.9}
inputs: {shape: 2, rate: 1}
targets:
  - name: [shape, rate]
  - {name: mean, truth: shape/rate}
  - {p: [0.1, 0.9], truth: 'qgamma(p, shape, rate)'}
scenarios:
  - {name: a fifth outlast the test, n: 10, inputs: {end: 3}}
  - {name: the same two-sided, n: 10, fit: {level: 0.95}, inputs: {end: 3}}
  - {name: a quarter fail, n: 20, inputs: {end: 0.96}}
  - {name: 5 failures expected, n: 1000, inputs: {end: 0.1035}}
  - {name: random censoring, n: 15, inputs: {end: rexp(0.4)}}
  - {name: a quarter below a limit, n: 10, inputs: {limit: 0.96}}
  - {name: most below a limit, n: [20, 200], inputs: {shape: 0.7, limit: 0.9}}
  - {name: very skewed, n: 5, inputs: {shape: 0.1}}
  - {name: narrow, n: 5, inputs: {shape: 500}}
