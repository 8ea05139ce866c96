title: Batches that differ little, or not at all
model: mixed
replicates: 200
fit: {set: {random: a, resolution: 0.001}, ess: 400}
inputs: {intercept: 0, sd: 1}
targets: [{name: [intercept, sd_a, sd]}]
scenarios:
  - {name: no batch effect, n: 20, inputs: {a: floor((row - 1)/4), sd_a: 0}}
  - {name: a slight effect, n: 20, inputs: {a: floor((row - 1)/4), sd_a: 0.15}}
  - {name: a large effect, n: 6, inputs: {a: floor((row - 1)/2), sd_a: 10}}
  - {name: lopsided, n: 20, inputs: {a: 'min(row, 6)', sd_a: 1}}
