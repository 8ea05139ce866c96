title: The Weibull distribution of two parameters, with censoring and prediction
model: weibull
replicates: 500
n: [10, 30]
fit: {set: {location: 0, correction: none}}
inputs: {shape: 1.5, scale: 1}
targets:
  - name: [shape, scale]
  - {p: 0.1, truth: scale * (-log(1 - p)) ^ (1 / shape)}
scenarios:
  - {name: a test that ends, inputs: {end: 1.2}}
  - {name: random withdrawal, inputs: {end: rexp(0.3)}}
  - {name: exact, targets: [{table: prediction}]}
