# Each curve is scaled to a standard deviation of 1, so the signal is 4 times the noise.
title: Wavelet regression, on two of Donoho and Johnstone's curves
model: wavelet
replicates: 200
n: [512]
fit: {method: gibbs}
inputs: {sd: 0.25}
targets:
  - {table: curve, truth: curve, limits: [default, band]}
  - name: sd
scenarios:
  - name: Doppler
    inputs: {_x: row/n, curve: sqrt(_x*(1 - _x))*sin(2.1*pi/(_x + 0.05))/0.289}
  - name: Heavisine
    inputs: {_x: row/n, curve: '(4*sin(4*pi*_x) - (_x > 0.3 && _x < 0.72 ? 2 : 0))/2.97'}
published:
  source: Hannig and Lee (2009), Table 2
  replicates: 1000
  figures: |
    scenario, n, target, coverage
    Doppler, 512, curve, 95.4
    Heavisine, 512, curve, 96.3
