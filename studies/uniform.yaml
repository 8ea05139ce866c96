# The model is one of the examples: build it, and add --config examples/fidhost.yaml.
# Hannig, Iyer, Lai and Lee (2016), Example 2.4, print no figures. They report that the
# coverage cannot be told from the level, on either side.
title: Uniform between theta and its square
model: uniform
replicates: 8000
n: [1, 2, 3, 4, 5, 10, 20, 100]
targets: [{name: theta}]
scenarios:
  - {name: sample 1.01, inputs: {theta: 1.01}, fit: {set: {jacobian: sample}}}
  - {name: sample 1.5, inputs: {theta: 1.5}, fit: {set: {jacobian: sample}}}
  - {name: sample 2, inputs: {theta: 2}, fit: {set: {jacobian: sample}}}
  - {name: sample 10, inputs: {theta: 10}, fit: {set: {jacobian: sample}}}
  - {name: sample 50, inputs: {theta: 50}, fit: {set: {jacobian: sample}}}
  - {name: sample 250, inputs: {theta: 250}, fit: {set: {jacobian: sample}}}
  - {name: sufficient 1.01, inputs: {theta: 1.01}, fit: {set: {jacobian: sufficient}}}
  - {name: sufficient 1.5, inputs: {theta: 1.5}, fit: {set: {jacobian: sufficient}}}
  - {name: sufficient 2, inputs: {theta: 2}, fit: {set: {jacobian: sufficient}}}
  - {name: sufficient 10, inputs: {theta: 10}, fit: {set: {jacobian: sufficient}}}
  - {name: sufficient 50, inputs: {theta: 50}, fit: {set: {jacobian: sufficient}}}
  - {name: sufficient 250, inputs: {theta: 250}, fit: {set: {jacobian: sufficient}}}
