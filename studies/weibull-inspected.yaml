title: The Weibull distribution of two parameters, seen only at inspections
model: weibull
replicates: 400
n: [10, 30]
fit: {set: {location: 0}}
inputs: {shape: 1.5, scale: 1, first: 0.5, second: 1, third: 1.5}
targets: [{name: [shape, scale]}]
