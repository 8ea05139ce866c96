title: Curves with fine features
model: wavelet
replicates: 100
targets:
  - {table: curve, truth: curve, limits: [default, band]}
  - name: sd
scenarios:
  - {name: Doppler, n: [128, 512], inputs: {sd: 0.25, _x: row/n, curve: sqrt(_x*(1 - _x))*sin(2.1*pi/(_x + 0.05))/0.289}}
  - {name: steps, n: [32, 256], inputs: {sd: 1, _x: row/n, curve: '_x < 0.21 ? 0 : _x < 0.47 ? 4 : _x < 0.55 ? 1 : 2.5'}}
  - {name: spikes, n: 256, inputs: {sd: 1, curve: 'row == 40 ? 3 : row == 111 ? -5 : row == 200 ? 8 : 0'}}
  - {name: a trend, n: [16, 200], inputs: {sd: 1, curve: 5*row/n}}
  - {name: flat, n: [8, 1000], inputs: {sd: 1, curve: 0}}
  - {name: a faint ripple, n: 256, inputs: {sd: 1, curve: 0.6*sin(row/2)}}
