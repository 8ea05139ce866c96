title: The restricted mean of exponential times
replicates: 500
model: intervalcensor
fit: {set: {horizon: 1.5}}
inputs: {time: rexp(1)}
targets: [{name: restricted_mean, truth: 1 - exp(-1.5)}]
scenarios:
  - {name: complete, n: [8, 50]}
  - {name: censored, n: [8, 30, 200], inputs: {end: 'runif(0, 3)'}}
  - {name: two inspections, n: 40, inputs: {first: 'runif(0, 1)', second: 'first + runif(0.3, 1.5)'}}
  - {name: scheduled visits, n: 100, inputs: {first: 0.5, second: 1, third: 1.5}}
  - {name: 3 events expected, n: 50, inputs: {time: rexp(0.04), end: 2}, targets: [{name: restricted_mean, truth: 25*(1 - exp(-0.06))}]}
  - name: a difference
    n: [20, 80]
    fit: {by: arm}
    inputs: {arm: 'row <= n/2 ? "a" : "b"', time: 'rexp(arm == "a" ? 1 : 2)', end: 'runif(0, 4)'}
    targets: [{table: differences, name: restricted_mean, truth: (1 - exp(-3))/2 - (1 - exp(-1.5))}]
