package engine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/metropolis"
)

// evidence is the numerator of Theorem 3.1 in Hannig, Iyer, Lai and Lee (2016), with the
// penalty q = 1/√n. As printed it changes with the unit of the data, by a power that depends on
// the model. So J is taken in units of the values' mean distance from their median, and as an
// average over the tuples and not their sum, as in that paper's equation (12).
func (p parametric) evidence(ctx context.Context, sampler *metropolis.Sampler, request core.Request) (*core.Evidence, error) {
	draws := int(min(max(2e7/float64(len(p.Y)+p.Censored), 2000), 20_000))
	logMass, relativeError, err := sampler.Integral(ctx, request.Seed.Derive("evidence"), draws)

	y, order := slices.Clone(p.Y), make([]int, len(p.Y))
	floats.Argsort(y, order)
	freq := make([]float64, len(y))
	for i, row := range order {
		freq[i] = p.Freq[row]
	}
	n, dim, middle := floats.Sum(freq), float64(p.Dim), stat.Quantile(0.5, stat.Empirical, y, freq)
	for i := range y {
		y[i] = math.Abs(y[i] - middle)
	}
	e := &core.Evidence{Error: relativeError, Exact: n, Centre: middle, Spread: stat.Mean(y, freq)}
	tuples := combin.LogGeneralizedBinomial(n, dim)
	if request.Options.Norm() == core.L2 {
		tuples = dim / 2 * math.Log(n)
	}
	e.Log = logMass - tuples - dim*math.Log(e.Spread*math.Sqrt(n))
	return e, err
}
