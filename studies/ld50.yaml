# Designs 1 and 2 of E, Hannig and Iyer: the doses 1 to 5, with 6 or 20 subjects each.
title: The median lethal dose
model: ld50
replicates: 300
n: 5
inputs: {dose: row}
targets: [{name: ld50, truth: -intercept / slope}, {name: slope}]
scenarios:
  - {name: steep 6, inputs: {trials: 6, slope: 2, intercept: -6}}
  - {name: steep 20, inputs: {trials: 20, slope: 2, intercept: -6}}
  - {name: shallow 6, inputs: {trials: 6, slope: 1, intercept: -4}}
  - {name: shallow 20, inputs: {trials: 20, slope: 1, intercept: -4}}
