title: Rare and many categories
model: multinomial
replicates: 1000
inputs: {category: row}
scenarios:
  - {name: a rare one, n: 3, inputs: {weight: 'row == 1 ? 0.02 : 0.49', total: 50}, targets: [{name: 1, truth: 0.02}, {name: 2, truth: 0.49}]}
  - {name: five counts, n: 2, inputs: {weight: 'row == 1 ? 0.2 : 0.8', total: 5}, targets: [{name: 1, truth: 0.2}]}
  - {name: mostly empty, n: 50, inputs: {weight: 'row == 1 ? 49 : 1', total: 40}, targets: [{name: 1, truth: 0.5}, {name: 2, truth: 1/98}]}
  - {name: many of six each, n: 30, inputs: {weight: 'row == 1 ? 29 : 1', total: 800}, targets: [{name: 1, truth: 0.5}, {name: 2, truth: 1/58}]}
  - {name: a large survey, n: 5, inputs: {weight: row, total: 5000}, targets: [{name: 1, truth: 1/15}]}
