package gamma

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/core/special"
)

// family is the fiducial density of a sample. It keeps the exact values as ratios to their mean x̄.
type family struct {
	censor.Sample
	n, logMean   float64   // of the exact values
	ratios, logs []float64 // x/x̄, and its log
	deficit      float64   // log x̄ less the mean of log x
	norm         *jacobian.Ordered
	scratch      sync.Pool
}

func newFamily(s censor.Sample, norm core.Norm) *family {
	largest := slices.Max(s.Exact) // whose unit keeps the sum from overflowing
	f := &family{Sample: s, n: floats.Sum(s.Freq), ratios: floats.ScaleTo(make([]float64, len(s.Exact)), 1/largest, s.Exact)}
	mean := largest * stat.Mean(f.ratios, s.Freq)
	for i, x := range s.Exact {
		f.ratios[i] = x / mean
		f.logs = append(f.logs, math.Log(x)-math.Log(mean))
		if f.ratios[i] > 0.5 {
			f.logs[i] = math.Log1p((x - mean) / mean)
		}
		f.deficit += s.Freq[i] / f.n * special.ExpRemainder(f.logs[i])
	}
	f.logMean, f.norm = math.Log(mean), jacobian.NewOrdered(s.Freq, norm, f.ratios)
	f.scratch.New = func() any { return &scratch{column: make([]float64, len(s.Exact))} }
	return f
}

// condensed returns a family with the same density, whose cost does not grow with the rows.
func (f *family) condensed() *family {
	short, rule, ok := f.Condense(0)
	if !ok {
		return f
	}
	g := newFamily(short, core.L2)
	g.deficit, g.norm = f.deficit, f.norm.On(rule)
	return g
}
