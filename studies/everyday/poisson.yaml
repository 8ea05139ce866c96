title: Poisson rates of any shape
model: poisson
replicates: 100
fit: {draws: 1000, chains: 1}
scenarios:
  - name: two classes
    n: 500
    inputs: {rate: 'runif(0, 1) < 0.7 ? rgamma(40, 20) : rgamma(100, 10)'}
    targets:
      - {at: [1, 3, 12], limits: [default, band], truth: '0.7*pgamma(at, 40, 20) + 0.3*pgamma(at, 100, 10)'}
      - {p: 0.5, truth: 'qgamma(p/0.7, 40, 20)'}
      - {name: mean, truth: 4.4}
      - {name: sd, truth: sqrt(13.81)}
      - {table: units, truth: rate}
  - name: near 1000
    n: 200
    inputs: {rate: 'rgamma(500, 0.5)'}
    targets:
      - {at: [900, 950], truth: 'pgamma(at, 500, 0.5)'}
      - {p: 0.05, truth: 'qgamma(p, 500, 0.5)'}
      - {name: mean, truth: 1000}
      - {name: sd, truth: sqrt(2000)}
  - name: smooth
    n: [5, 200, 5000]
    inputs: {rate: 'rgamma(2, 1/3)'}
    targets:
      - {at: 6, truth: 'pgamma(at, 2, 1/3)'}
      - {name: mean, truth: 6}
      - {name: sd, truth: sqrt(18)}
      - {table: units, truth: rate}
  - name: two atoms
    n: [30, 300]
    inputs: {rate: 'runif(0, 1) < 0.5 ? 3 : 20'}
    targets: &atoms
      - {at: [2.999, 3, 10, 20], limits: [default, band], truth: 'at < 3 ? 0 : at < 20 ? 0.5 : 1'}
      - {p: 0.25, truth: 3}
      - {name: sd, truth: 8.5}
  - {name: two atoms one-sided, n: 300, fit: {level: 0.9}, inputs: {rate: 'runif(0, 1) < 0.5 ? 3 : 20'}, targets: *atoms}
  - name: all alike
    n: [10, 5000]
    inputs: {rate: 3}
    targets:
      - {at: [2.5, 3], truth: 'at < 3 ? 0 : 1'}
      - {p: 0.9, truth: 3}
      - {name: mean, truth: 3}
      - {name: sd, truth: 0}
  - name: heavy tail
    n: [20, 200]
    inputs: {rate: 'exp(rnorm(2, 1.5))'}
    targets:
      - {at: [1, 100], truth: pnorm((log(at) - 2)/1.5)}
      - {p: 0.9, truth: exp(2 + 1.5*qnorm(p))}
      - {name: mean, truth: exp(2 + 1.125)}
      - {name: sd, truth: exp(2 + 1.125)*sqrt(exp(2.25) - 1)}
      - {table: units, truth: rate}
  - name: unequal exposures
    n: 100
    inputs: {rate: 'runif(0.5, 1.5)', exposure: 'exp(rnorm(2, 2.5))'}
    targets:
      - {at: [0.5, 1, 1.4], limits: [default, band], truth: at - 0.5}
      - {name: mean, truth: 1}
      - {name: sd, truth: sqrt(1/12)}
      - {table: units, truth: rate}
  - name: little noise
    n: [8, 100]
    inputs: {rate: 'rgamma(2, 1e-5)'}
    targets:
      - {at: [2e4, 5e4, 1e5, 1.5e5, 2e5, 2.5e5, 3e5, 4e5, 5e5, 7e5], limits: band, truth: 'pgamma(at, 2, 1e-5)'}
      - {p: 0.5, truth: 'qgamma(p, 2, 1e-5)'}
      - {name: mean, truth: 2e5}
  - name: rare events
    n: 2000
    inputs: {rate: 'rgamma(0.5, 5)'}
    targets:
      - {at: [0.02, 0.5], truth: 'pgamma(at, 0.5, 5)'}
      - {name: mean, truth: 0.1}
      - {name: sd, truth: sqrt(0.02)}
  - name: no zeros recorded
    n: 100
    fit: {set: {min: 1}}
    inputs: {rate: 'runif(0, 1) < 0.6 ? 0.5 : 8'}
    targets: [{at: [0.2, 2], truth: 'at < 0.5 ? 0 : 0.6'}, {name: mean, truth: 3.5}]
  - name: two groups
    n: 400
    fit: {by: arm}
    inputs: {arm: 'row <= n/2 ? "a" : "b"', rate: 'arm == "a" ? 5 : runif(0, 1) < 0.5 ? 2 : 10'}
    targets:
      - {table: differences, name: cdf, at: [3, 5, 7], limits: [default, band], truth: 'at < 5 ? 0.5 : -0.5'}
      - {table: differences, name: quantiles, p: 0.8, truth: 5}
      - {table: differences, name: mean, truth: 1}
      - {table: differences, name: sd, truth: 4}
