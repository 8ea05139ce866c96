title: Event times, seen in the ways that studies see them
model: intervalcensor
replicates: 200
fit: {draws: 2000, chains: 1}
scenarios:
  - name: scheduled visits
    n: [20, 300, 5000]
    inputs: {time: rexp(1/8), a: 6, b: 12, c: 24}
    targets: &visits
      - {at: [3, 6, 18, 30], limits: [default, band], truth: 1 - exp(-at/8)}
      - {p: [0.5, 0.97], truth: -8*log(1 - p)}
  - {name: jittered visits, n: 300, inputs: {time: rexp(1/8), a: 'rnorm(6, 0.5)', b: 'rnorm(12, 0.5)', c: 'rnorm(24, 0.5)'}, targets: *visits}
  - {name: scheduled one-sided, n: 300, fit: {level: 0.9}, inputs: {time: rexp(1/8), a: 6, b: 12, c: 24}, targets: *visits}
  - name: current status
    n: [10, 200, 2000]
    inputs: {time: rexp(1), visit: rexp(1)}
    targets:
      - {at: [0.05, 0.7, 2.5], truth: 1 - exp(-at)}
      - {p: 0.5, truth: -log(1 - p)}
  - name: current status with a gap
    n: [50, 1000]
    inputs: {time: 'runif(0, 1) < 0.5 ? runif(1, 1.2) : runif(3, 3.2)', visit: 'runif(0, 4)'}
    targets:
      - {at: [0.9, 1.05, 1.2, 2, 3], limits: [default, band], truth: '2.5*(min(max(at - 1, 0), 0.2) + min(max(at - 3, 0), 0.2))'}
      - {p: 0.25, truth: 1.1}
  - name: half never have it
    n: [50, 200, 2000]
    inputs: {time: 'runif(0, 1) < 0.5 ? rexp(1) : 1000', visit: 'runif(0, 10)'}
    targets: &cure
      - {at: [1, 3, 9], limits: [default, band], truth: (1 - exp(-at))/2}
      - {p: 0.45, truth: -log(1 - 2*p)}
  - {name: the same with two visits, n: 500, inputs: {time: 'runif(0, 1) < 0.5 ? rexp(1) : 1000', a: 'runif(0, 7)', b: 'a + runif(0, 3)'}, targets: *cure}
  - name: whole days
    n: [5, 30, 1000]
    inputs: {time: floor(rexp(0.3)) + 1, end: 10}
    targets: &days
      - {at: [0.5, 1, 2.5, 8], truth: 1 - exp(-0.3*floor(at))}
      - {p: 0.5, truth: 3}
  - {name: whole days one-sided, n: 30, fit: {level: 0.9}, inputs: {time: floor(rexp(0.3)) + 1, end: 10}, targets: *days}
  - name: heavy censoring
    n: [20, 500]
    inputs: {time: rexp(0.02), end: 'runif(0, 10)'}
    targets:
      - {at: [2, 8], truth: 1 - exp(-0.02*at)}
      - {p: [0.1, 0.5], truth: -50*log(1 - p)}
  - name: heavy tail
    n: [8, 300]
    inputs: {time: 'exp(rnorm(0, 2.5))'}
    targets:
      - {at: [0.05, 1, 20], truth: pnorm(log(at)/2.5)}
      - {p: [0.1, 0.5, 0.9], truth: exp(2.5*qnorm(p))}
  - name: the whole curve
    n: [30, 1000]
    inputs: {time: 'runif(0, 1)'}
    targets:
      - at: [0.001, 0.002, 0.004, 0.007, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.07, 0.1, 0.13, 0.16, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5,
          0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.84, 0.87, 0.9, 0.93, 0.95, 0.96, 0.97, 0.98, 0.985, 0.99, 0.993, 0.996, 0.998, 0.999]
        limits: band
        truth: at
  - name: two arms
    n: [40, 600]
    fit: {by: arm}
    inputs: {arm: 'row <= n/2 ? "a" : "b"', time: 'arm == "a" ? rexp(1/20) : 20*rexp(1)^0.3', first: 6, second: 'arm == "a" ? 12 : 18'}
    targets:
      - {table: differences, name: cdf, at: [3, 6, 12], limits: [default, band], truth: exp(-at/20) - exp(-(at/20)^(1/0.3))}
      - {table: differences, name: quantiles, p: 0.5, truth: 20*log(2)^0.3 - 20*log(2)}
