title: The ready-made equations, on 6 to 30 points
model: michaelis
replicates: 200
scenarios:
  - name: michaelis
    n: [6, 12]
    inputs: {x: 0.02*2^(5*(row - 1)/(n - 1)), Vm: 200, K: 0.1, sd: 8}
    targets: [{name: [Vm, K, sd]}]
  - name: michaelis short of its plateau
    n: 6
    inputs: {x: row/60, Vm: 200, K: 0.1, sd: 5}
    targets: [{name: [Vm, K]}]
  - name: logistic4
    model: logistic4
    n: [8, 24]
    inputs: {x: 10^(3*(row - 1)/(n - 1) - 1.5), zero: 5, full: 100, ec50: 1.5, hill: 1.2, sd: 5}
    targets: [{name: [zero, full, ec50, hill]}]
  - name: decay
    model: decay
    n: [6, 20]
    inputs: {x: 12*(row - 1)/(n - 1), initial: 100, plateau: 10, rate: 0.25, sd: 4}
    targets: [{name: [plateau, rate]}, {name: half_life, truth: log(2)/rate}]
  - name: powerlaw
    model: powerlaw
    n: [6, 30]
    inputs: {x: row^2, a: 3, b: 0.75, sd: 0.3}
    targets: [{name: [a, b, sd]}]
  - name: gompertz
    model: gompertz
    n: [6, 20]
    inputs: {x: 18*row/n, top: 50, rate: 0.35, inflection: 7, sd: 2}
    targets: [{name: [top, rate, inflection]}]
  - name: gev
    model: gev
    n: [10, 30]
    inputs: {location: 100, scale: 20, shape: 0.1}
    targets: [{name: [location, scale, shape]}, {name: return_100, truth: location + scale*((-log(0.99))^(-shape) - 1)/shape}]
  - name: gpd
    model: gpd
    fit: {set: {known: 'threshold=0'}}
    n: [10, 30]
    inputs: {scale: 10, shape: 0.1}
    targets: [{name: [scale, shape]}, {name: return_100, truth: scale*(100^shape - 1)/shape}]
