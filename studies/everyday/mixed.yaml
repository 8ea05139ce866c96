title: Random effects in small and lopsided designs
model: mixed
replicates: 500
fit: {chains: 1, draws: 2000}
inputs: {intercept: 0, sd: 1}
scenarios:
  - name: three lopsided batches
    n: 13
    fit: &oneWay {set: {random: a}}
    inputs: {a: 'row == 1 ? 1 : row <= 3 ? 2 : 3', sd_a: 1}
    targets: &one [{name: [intercept, sd_a, sd]}]
  - {name: three with no effect, n: 13, fit: *oneWay, inputs: {a: 'row == 1 ? 1 : row <= 3 ? 2 : 3', sd_a: 0}, targets: *one}
  - {name: 'sizes 1 1 1 1 2 2 30', n: 38, fit: *oneWay, inputs: {a: 'row <= 4 ? row : min(floor((row + 5)/2), 7)', sd_a: 1}, targets: *one}
  - {name: the same with no effect, n: 38, fit: *oneWay, inputs: {a: 'row <= 4 ? row : min(floor((row + 5)/2), 7)', sd_a: 0}, targets: *one}
  - {name: twenty with a slight effect, n: 100, fit: *oneWay, inputs: {a: floor(2*sqrt(row - 1)), sd_a: 0.15}, targets: *one}
  - {name: balanced with no effect, n: 20, fit: *oneWay, inputs: {a: floor((row - 1)/4), sd_a: 0}, targets: *one}
  - name: a treatment of whole batches
    n: 26
    fit: *oneWay
    inputs: {a: floor(1.2*sqrt(row - 1)), x: 'a - 2*floor(a/2)', beta_x: 1, sd_a: 2}
    targets: [{name: [sd_a, sd]}, {name: x, truth: 1}, {table: shares, name: a, truth: 0.8}, {table: prediction}]
  - name: nested
    n: 30
    fit: &nested {set: {formula: y ~ (1|a/b)}}
    inputs: {a: floor(0.7*sqrt(row)), b: floor(row/2.5), sd_a: 1, sd_a_b: 1}
    targets: &two [{name: [intercept, sd_a, sd]}, {name: 'sd_a:b', truth: sd_a_b}]
  - {name: nested with no outer effect, n: 30, fit: *nested, inputs: {a: floor(0.7*sqrt(row)), b: floor(row/2.5), sd_a: 0, sd_a_b: 2}, targets: *two}
  - {name: nested with no inner effect, n: 30, fit: *nested, inputs: {a: floor(0.7*sqrt(row)), b: floor(row/2.5), sd_a: 1, sd_a_b: 0}, targets: *two}
  - name: crossed at random
    n: 30
    fit: &crossed {set: {formula: y ~ (1|a) + (1|b)}}
    inputs: {a: row - 3*floor(row/3), b: 'floor(8*runif(0, 1)^2)', sd_a: 1, sd_b: 1}
    targets: &both [{name: [intercept, sd_a, sd_b, sd]}]
  - {name: crossed with no effects, n: 30, fit: *crossed, inputs: {a: row - 3*floor(row/3), b: 'floor(8*runif(0, 1)^2)', sd_a: 0, sd_b: 0}, targets: *both}
  - name: a gauge study less some rows
    n: 57
    fit: {set: {formula: y ~ (1|a) + (1|b) + (1|a:b)}}
    inputs: {a: floor((row - 1)/6), b: row - 3*floor(row/3), sd_a: 3, sd_b: 0.3, sd_a_b: 0}
    targets: [{name: [intercept, sd_a, sd_b, sd]}, {name: 'sd_a:b', truth: 0}]
  - name: slopes
    n: [18, 36, 120]
    fit: &slopes {set: {formula: y ~ x + (x|a)}}
    inputs: {a: floor((row - 1)/6), x: row - 6*a, beta_x: 1, sd_a: 1, sd_x_a: 0.5, cor_x_a: 0.3}
    targets: &all [{name: [intercept, sd_a, sd]}, {name: x, truth: 1}, {name: 'sd_x|a', truth: sd_x_a}, {name: 'cor_x|a', truth: cor_x_a}]
  - {name: lopsided slopes, n: 50, fit: *slopes, inputs: {a: floor(sqrt(row - 1)), x: 'rnorm(0, 1)', beta_x: 1, sd_a: 1, sd_x_a: 1, cor_x_a: -0.8}, targets: *all}
  - name: slopes that do not vary
    n: [24, 120]
    fit: *slopes
    inputs: {a: floor((row - 1)/6), x: row - 6*a, beta_x: 1, sd_a: 1, sd_x_a: 0, cor_x_a: 0}
    targets: &spreads [{name: [intercept, sd_a, sd]}, {name: x, truth: 1}, {name: 'sd_x|a', truth: sd_x_a}]
  - {name: lopsided and nothing varies, n: 50, fit: *slopes, inputs: {a: floor(sqrt(row - 1)), x: 'rnorm(0, 1)', beta_x: 1, sd_a: 0, sd_x_a: 0, cor_x_a: 0}, targets: *spreads}
  - {name: independent slopes, n: 36, fit: {set: {formula: y ~ x + (x||a)}}, inputs: {a: floor(sqrt(row - 1)), x: 'runif(0, 4)', beta_x: 1, sd_a: 0, sd_x_a: 0.5}, targets: *spreads}
