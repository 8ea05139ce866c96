title: The normal distribution, exact and rounded
model: normal
replicates: 400
n: [3, 10]
inputs: {mean: 0.3, sd: 1}
targets: [{name: [mean, sd]}]
scenarios:
  - name: exact
  - {name: rounded, fit: {set: {resolution: 1}}}
  - {name: mostly one reading, fit: {set: {resolution: 1}}, inputs: {sd: 0.1}}
