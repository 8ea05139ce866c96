title: Normal values, censored or rounded
model: normal
replicates: 500
fit: {level: 0.9}
inputs: {mean: 0.3, sd: 1}
targets:
  - name: [mean, sd]
  - {p: [0.1, 0.9], truth: mean + sd*qnorm(p)}
scenarios:
  - {name: a fifth outlast the test, n: 10, inputs: {end: 1.14}}
  - {name: a quarter fail, n: 20, inputs: {end: -0.37}}
  - {name: 5 failures expected, n: 1000, inputs: {end: -2.28}}
  - {name: random censoring, n: 15, inputs: {end: 'rnorm(0.3, 1)'}}
  - {name: most below a limit, n: 20, inputs: {limit: 0.97}}
  - {name: censored at both ends, n: 15, inputs: {limit: -0.3, end: 0.9}}
  - {name: coarsely rounded, n: [5, 5000], fit: {set: {resolution: 2}}}
