# Lives are drawn given that they outlast their entry. Those of intervalcensor are Weibull, of shape 1.5.
title: Delayed entry, a known shape, and gamma from intervals
replicates: 400
model: intervalcensor
scenarios:
  - name: a third enter at the start
    n: [15, 100]
    inputs: {entry: 'max(runif(-0.5, 1), 0)', time: (entry^1.5 + rexp(1))^(1/1.5), end: entry + 1}
    targets: [{at: [0.3, 0.8, 1.3], truth: 1 - exp(-at^1.5)}, {p: 0.5, truth: log(2)^(1/1.5)}]
  - name: all late
    n: [20, 100]
    fit: {set: {from: 0.4, horizon: 1.4}}
    inputs: {entry: 'runif(0, 1)', time: (entry^1.5 + rexp(1))^(1/1.5), end: entry + 1}
    targets:
      - {at: [0.8, 1.3], truth: 1 - exp(0.4^1.5 - at^1.5)}
      - {name: restricted_mean, truth: 'exp(0.4^1.5)*gamma(1 + 1/1.5)*(pgamma(1.4^1.5, 1/1.5, 1) - pgamma(0.4^1.5, 1/1.5, 1))'}
  - name: weibull
    model: weibull
    n: [12, 50]
    fit: {set: {location: 0}}
    inputs: {shape: 2, scale: 1, entry: 'runif(0, 1)', end: entry + 0.7}
    targets: [{name: [shape, scale]}, {p: 0.1, truth: sqrt(-log(0.9))}]
  - name: gamma
    model: gamma
    n: 20
    inputs: {shape: 3, rate: 1, entry: 'runif(0, 3)', end: entry + 4}
    targets: [{name: shape}, {name: mean, truth: shape/rate}]
  - name: normal
    model: normal
    n: 15
    inputs: {mean: 10, sd: 2, entry: 'runif(6, 11)'}
    targets: [{name: [mean, sd]}]
  - name: known shape with 2 failures expected
    model: weibull
    n: 50
    fit: {set: {shape: 2}}
    inputs: {shape: 2, scale: 1, end: 0.2}
    targets: [{name: scale}]
  - name: gamma from three inspections
    model: gamma
    n: [12, 60]
    inputs: {shape: 2, rate: 1, first: 1, second: 2, third: 3.5}
    targets: [{name: shape}, {name: mean, truth: shape/rate}]
