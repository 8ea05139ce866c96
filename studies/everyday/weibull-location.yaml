title: Weibull lives with an unknown location
model: weibull
replicates: 200
inputs: {scale: 1, location: 10}
targets:
  - name: [shape, location]
  - {p: [0.1, 0.5], truth: location + scale*(-log(1 - p))^(1/shape)}
scenarios:
  - {name: steep, n: [5, 30], inputs: {shape: 5}}
  - {name: a heavy tail, n: 10, inputs: {shape: 0.5}}
  - {name: half fail, n: 20, inputs: {shape: 1.5, end: 10.78}}
  - {name: a tenth fail, n: 100, inputs: {shape: 2.5, end: 10.41}}
