title: Prediction from a regression with Cauchy errors
model: cauchyreg
replicates: 500
n: [10, 30]
inputs: {x: 'rnorm(0, 1)', beta_x: 1, scale: 1}
targets: [{table: prediction}]
