title: Four categories, of probabilities 0.48, 0.24, 0.16 and 0.12
model: multinomial
replicates: 400
n: 4
inputs: {category: row, weight: 0.48 / row}
targets: [{name: 1, truth: 0.48}, {name: 4, truth: 0.12, limits: [default, conservative]}]
scenarios:
  - {name: 15 counts, inputs: {total: 15}}
  - {name: 100 counts, inputs: {total: 100}}
  - {name: 15 ordered, inputs: {total: 15}, fit: {set: {order: rows}}}
