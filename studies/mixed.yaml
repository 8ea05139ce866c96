# Designs MI-3 and MI-5 of Cisewski and Hannig (2012), Table 1, with their variances PI-1 and PI-5.
# They give the results as figures: coverage at or above the level.
title: Two-fold nested random effects
model: mixed
replicates: 200
fit: {set: {random: 'a,a:b', resolution: 0.001}, ess: 400, derive: [share=sd_a^2/(sd_a^2 + sd_a_b^2 + sd^2)]}
targets:
  - name: [intercept, sd_a, sd]
  - {name: 'sd_a:b', truth: sd_a_b}
  - {name: share, truth: sd_a^2/(sd_a^2 + sd_a_b^2 + sd^2)}
scenarios:
  - name: balanced
    n: [18]
    inputs: {a: floor((row - 1)/6), b: floor((row - 1)/2), intercept: 0, sd_a: sqrt(0.2), sd_a_b: sqrt(0.1), sd: sqrt(0.7)}
  - name: unbalanced
    n: [12]
    inputs: {b: 'min(row - 1, 5)', a: floor(b/2), intercept: 0, sd_a: 1, sd_a_b: 1, sd: 1}
