package classic

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Partial returns the mean of each value's θ given that value alone, when the means are
// known but not whose they are: (4.10). Both lists ascend.
func Partial(x, means []float64) []float64 {
	var atoms, logCounts []float64
	for first, k := 0, 0; k < len(means); k++ {
		if k+1 == len(means) || means[k+1] != means[k] {
			atoms, logCounts, first = append(atoms, means[k]), append(logCounts, math.Log(float64(k+1-first))), k+1
		}
	}
	estimates, logs := make([]float64, len(x)), make([]float64, len(atoms))
	for i, value := range x {
		for k, mean := range atoms {
			logs[k] = logCounts[k] - (value-mean)*(value-mean)/2
		}
		total := floats.LogSumExp(logs)
		estimates[i] = value
		for k, mean := range atoms {
			estimates[i] += math.Exp(logs[k]-total) * (mean - value)
		}
	}
	return estimates
}

// MostExact is the most values for which [Exact] is quick.
const MostExact = 20

// Exact returns the mean of each value's θ given all the values: the mean of (4.9), over
// all n! ways to match the n values with the n means. Both lists ascend.
func Exact(x, means []float64) []float64 {
	n, weight := len(x), matchWeights(x, means)

	// before[s] sums the ways to match the first values with the set s of means, and
	// after[s] the ways to match the other values with the other means.
	before, after := make([]float64, 1<<n), make([]float64, 1<<n)
	all := uint(1)<<n - 1
	before[0], after[all] = 1, 1
	for s := range all {
		for free, i := all&^s, bits.OnesCount(s); free != 0; free &= free - 1 {
			before[s|free&-free] += before[s] * weight[i][bits.TrailingZeros(free)]
		}
	}
	estimates := slices.Clone(x)
	for s := all; s > 0; {
		s--
		for free, i := all&^s, bits.OnesCount(s); free != 0; free &= free - 1 {
			k := bits.TrailingZeros(free)
			ways := weight[i][k] * after[s|free&-free]
			after[s] += ways
			estimates[i] += before[s] * ways / before[all] * (means[k] - x[i])
		}
	}
	return estimates
}

// matchWeights returns φ(xᵢ - θₖ), with rows and columns scaled so that the diagonal is 1
// and no entry is more. The matching in order is the likeliest, so their sum cannot underflow.
func matchWeights(x, means []float64) [][]float64 {
	weight := make([][]float64, len(x))
	for i := range x {
		weight[i] = make([]float64, len(x))
		weight[i][i] = 1
		step := func(k int) float64 { return (x[i] - (x[k]+x[k+1])/2) * (means[k+1] - means[k]) }
		for k := i + 1; k < len(x); k++ {
			weight[i][k] = weight[i][k-1] * math.Exp(step(k-1))
		}
		for k := i - 1; k >= 0; k-- {
			weight[i][k] = weight[i][k+1] * math.Exp(-step(k))
		}
	}
	return weight
}

// Sampled estimates what [Exact] computes, from a chain on the matchings that swaps two
// means at a time. It also returns the root mean square of the Monte Carlo errors.
func Sampled(ctx context.Context, rng *rand.Rand, x, means []float64, sweeps int) (estimates []float64, rmsError float64, err error) {
	const batches = 10
	n, held := len(x), slices.Clone(means)
	length := max(1, sweeps/batches)
	estimates = make([]float64, n)
	squares, batch := make([]float64, n), make([]float64, n)
	for b := 0; b <= batches; b++ { // the first is the warm-up
		clear(batch)
		for range length {
			if err := core.Working(ctx); err != nil {
				return nil, 0, err
			}
			swapAll(rng, x, held)
			floats.AddScaled(batch, 1/float64(length), held)
		}
		for i := 0; i < n && b > 0; i++ {
			change := batch[i] - estimates[i]
			estimates[i] += change / float64(b)
			squares[i] += change * (batch[i] - estimates[i])
		}
	}
	return estimates, math.Sqrt(floats.Sum(squares) / float64(n) / (batches * (batches - 1))), nil
}

// swapAll offers each value a swap with another. Half the partners are near in rank,
// since values that lie far apart seldom accept. Barker's rule keeps the chain aperiodic.
func swapAll(rng *rand.Rand, x, held []float64) {
	for i := range x {
		j := rng.IntN(len(x))
		if rng.IntN(2) == 0 {
			j = (i + 1 + j>>rng.IntN(bits.Len(uint(len(x))))) % len(x)
		}
		if held[i] != held[j] && rng.Float64()*(1+math.Exp((x[i]-x[j])*(held[i]-held[j]))) < 1 {
			held[i], held[j] = held[j], held[i]
		}
	}
}
