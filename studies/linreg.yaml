title: Linear regression
model: linreg
replicates: 400
n: [5, 20]
inputs: {x: 'rnorm(0, 1)', beta_x: 1, sd: 1}
targets: [{name: x, truth: beta_x}, {name: sd}, {table: prediction}]
scenarios:
  - name: normal
  - {name: Student, fit: {set: {df: 4}}}
