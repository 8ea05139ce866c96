package smc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Weights returns each run's share of a pooled sample. With these the pool tends to the target
// as runs are added, whatever their size.
func Weights(runs []Run) []float64 {
	weights := make([]float64, len(runs))
	for r, run := range runs {
		weights[r] = run.logMass
	}
	total := floats.LogSumExp(weights)
	for r := range weights {
		weights[r] = math.Exp(weights[r] - total)
	}
	return weights
}

// Quantiles returns those of the jth of a pool's d parameters.
func Quantiles(runs []Run, d, j int, at ...float64) (quantiles []float64) {
	var values, shares []float64
	for r, weight := range Weights(runs) {
		for point := range slices.Chunk(runs[r].Points, d) {
			values, shares = append(values, point[j]), append(shares, weight*float64(d)/float64(len(runs[r].Points)))
		}
	}
	stat.SortWeighted(values, shares)
	for _, p := range at {
		quantiles = append(quantiles, stat.Quantile(p, stat.Empirical, values, shares))
	}
	return quantiles
}

// Effective returns how many independent draws a pool of d parameters is worth, at the worst of
// their medians and 95% limits. Particles of one run share ancestors, so it goes only by how much
// the runs differ: by the jackknife, which also shows when one run outweighs the rest.
func Effective(runs []Run, d int) float64 {
	weights, least := Weights(runs), 0.0
	for _, run := range runs {
		least += float64(len(run.Points) / d)
	}
	for j := range d {
		for _, cut := range Quantiles(runs, d, j, 0.025, 0.5, 0.975) {
			below := make([]float64, len(runs))
			for r, run := range runs {
				for i := j; i < len(run.Points); i += d {
					if run.Points[i] <= cut {
						below[r] += float64(d) / float64(len(run.Points))
					}
				}
			}
			pooled, variance := floats.Dot(weights, below), 0.0
			for r, weight := range weights {
				variance += math.Pow(weight*(below[r]-pooled)/max(1-weight, 1e-9), 2)
			}
			if variance > 1e-20 {
				least = min(least, pooled*(1-pooled)/variance)
			}
		}
	}
	if slices.Max(weights) > 0.5 {
		return 1
	}
	return max(least, 1)
}
