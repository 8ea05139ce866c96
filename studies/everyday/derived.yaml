title: Functions of parameters that are guarded, or drawn as sets
model: multinomial
replicates: 400
scenarios:
  - name: sensitivity near 1
    n: 4
    inputs: {category: &cells 'row == 1 ? "tp" : row == 2 ? "fn" : row == 3 ? "fp" : "tn"', weight: 'row == 1 ? 0.243 : row == 2 ? 0.057 : row == 3 ? 0.07 : 0.63', total: 40}
    fit: &test {derive: [sens=tp/(tp + fn), youden=sens + tn/(tn + fp) - 1, odds_ratio=tp*tn/(fp*fn), wrong=fp + fn]}
    targets: [{name: sens, truth: 0.81}, {name: youden, truth: 0.71}, {name: odds_ratio, truth: 0.243*0.63/(0.07*0.057)}, {name: wrong, truth: 0.127}]
  - name: a large table
    n: 4
    inputs: {category: *cells, weight: row, total: 500}
    fit: *test
    targets: [{name: sens, truth: 1/3}, {name: youden, truth: 1/3 + 4/7 - 1}, {name: odds_ratio, truth: 4/6}, {name: wrong, truth: 0.5}]
  - name: two of many
    n: 30
    inputs: {category: row, weight: 'row == 1 ? 28 : 1', total: 30}
    fit: {derive: ['both=`2` + `3`', 'share=`1`/(`1` + `2`)']}
    targets: [{name: both, truth: 2/57}, {name: share, truth: 28/29}]
  - name: the top of a scale
    n: 5
    inputs: {category: row, weight: 6 - row, total: 15}
    fit: {set: {order: rows}, derive: ['top=`4` + `5`', 'score=`1` + 2*`2` + 3*`3` + 4*`4` + 5*`5`']}
    targets: [{name: top, truth: 0.2}, {name: score, truth: 35/15}]
  - name: faint effects
    model: sparsereg
    n: 100
    inputs: {x1: 'rnorm(0, 1)', x2: 'rnorm(0, 1)', beta_x1: 0.2, beta_x2: -0.15, idle: 16, sd: 1}
    fit: {derive: [factor=exp(x1), contrast=x1 - x2, square=x1^2, effect=x1/sd]}
    targets: [{name: factor, truth: exp(0.2)}, {name: contrast, truth: 0.35}, {name: square, truth: 0.04}, {name: effect, truth: 0.2}]
  - name: two visits
    model: intervalcensor
    n: 200
    inputs: {time: rexp(1), first: 1.5, second: 3}
    fit: {set: {horizon: 3}, derive: [lost=3 - restricted_mean]}
    targets: [{name: lost, truth: 2 + exp(-3)}]
  - name: a small assay
    model: ld50
    n: 5
    inputs: {dose: row, trials: 5, slope: 1, intercept: -3}
    fit: {derive: [ed80=(qlogis(0.8) - intercept)/slope, at_two=plogis(intercept + 2*slope)]}
    targets: [{name: ed80, truth: 3 + log(4)}, {name: at_two, truth: plogis(-1)}]
