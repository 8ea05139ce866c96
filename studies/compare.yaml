# Here "covers" is how often the model that made the data is the most probable.
title: Choosing among models
model: gamma
replicates: 100
n: [10, 50, 400]
fit: {compare: [gamma, 'weibull:location=0', normal]}
scenarios:
  - {name: gamma, inputs: {shape: 3, rate: 1}, targets: [{table: models, name: gamma}]}
  - {name: weibull, model: weibull, inputs: {shape: 2, scale: 1}, targets: [{table: models, name: 'weibull:location=0'}]}
  - name: a needless covariate
    model: linreg
    fit: {compare: ['linreg:predictors=x', 'linreg:predictors=x,z']}
    inputs: {x: 'rnorm(0, 1)', z: 'rnorm(0, 1)', beta_x: 1, sd: 1}
    targets: [{table: models, name: 'linreg:predictors=x'}]
