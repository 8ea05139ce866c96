title: Lines with Cauchy errors, through awkward designs
model: cauchyreg
replicates: 200
n: [5, 100]
inputs: {beta_x: 1, scale: 1}
targets: [{name: x, truth: beta_x}, {name: scale}]
scenarios:
  - {name: a far point, inputs: {x: 'row == 1 ? 100 : rnorm(0, 1)'}}
  - {name: a heavy-tailed covariate, inputs: {x: 'exp(rnorm(0, 2))'}}
  - {name: two treated units, inputs: {x: 'row <= 2 ? 1 : 0'}}
