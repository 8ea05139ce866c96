title: Lines through awkward designs
model: linreg
replicates: 500
n: [5, 200]
inputs: {beta_x: 1, sd: 1}
targets: [{name: x, truth: beta_x}, {name: sd}, {table: prediction}]
scenarios:
  - {name: a far point, inputs: {x: 'row == 1 ? 100 : rnorm(0, 1)'}}
  - {name: nearly collinear, inputs: {x: 'rnorm(0, 1)', z: 'x + rnorm(0, 0.01)', beta_z: -1}}
  - {name: one treated unit, inputs: {x: 'row == 1 ? 1 : 0'}}
