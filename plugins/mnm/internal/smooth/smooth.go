// Package smooth pools means whose standard errors differ. Their distribution is taken to be a
// mixture of normals of one width, with centres on a grid. Its weights are fitted by maximum
// likelihood many times, under random weights of the rows, and each row's posterior is averaged
// over those fits. So the limits allow for how little a few rows say of the distribution.
//
// A shift or a change of unit in the data does the same to every result. A mean must not be
// related to its standard error.
package smooth

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/mixture"
	"github.com/fidhost/fidhost/core/variate"
)

const (
	leastCentres = 40

	// The width shrinks with the number of units up to finestUnits. Past that the best fit
	// would be lumpier than the truth, and its intervals too short.
	finestUnits = 1000

	// A fit takes at most mostRows, each standing for its neighbours. Few rows get more fits.
	mostRows, leastFits, mostFits = 2000, 20, 200
)

// Pool is the fitted distributions. It is safe for concurrent use.
type Pool struct {
	width   float64
	centres []float64
	fits    [][]float64 // the weight of each centre
}

// New fits rows that are in order of x.
func New(ctx context.Context, x, se, freq []float64, rng *rand.Rand) (*Pool, error) {
	units := floats.Sum(freq)
	p := &Pool{width: 1.3 * max(median(se, freq), spread(x, freq)) * math.Pow(min(units, finestUnits), -0.25)}
	p.placeCentres(x)
	for range min(max(10_000/len(x), leastFits), mostFits) {
		if err := core.Working(ctx); err != nil {
			return nil, err
		}
		weights := p.fit(x, se, freq, rng)
		floats.AddConst(1/(units*float64(len(weights))), weights) // as of one more unit, which could be anywhere
		p.fits = append(p.fits, weights)
	}
	return p, nil
}

func median(values, freq []float64) float64 {
	values, freq = slices.Clone(values), slices.Clone(freq)
	stat.SortWeighted(values, freq)
	return stat.Quantile(0.5, stat.Empirical, values, freq)
}

func spread(x, freq []float64) float64 {
	if len(x) == 1 {
		return 0
	}
	return stat.StdDev(x, freq)
}

// placeCentres spans the data with centres at most a width apart. If a far value makes those
// many, it keeps only the neighbours of some x.
func (p *Pool) placeCentres(x []float64) {
	first, last := x[0], x[len(x)-1]
	steps := math.Ceil((last - first) / p.width)
	if steps < leastCentres {
		p.centres = slices.Compact(floats.Span(make([]float64, leastCentres), first, last))
		return
	}
	step, next := (last-first)/steps, 0.0
	for _, x := range x {
		below := math.Floor((x - first) / step)
		for k := max(next, below-1); k <= min(below+2, steps); k++ {
			p.centres, next = append(p.centres, first+k*step), k+1
		}
	}
}

// likelihood sets the density of a row under each centre, over the greatest.
func (p *Pool) likelihood(x, se float64, dst []float64) {
	sd := math.Hypot(se, p.width)
	for k, centre := range p.centres {
		dst[k] = -(x - centre) / sd * (x - centre) / sd / 2
	}
	top := floats.Max(dst)
	for k, log := range dst {
		if dst[k] = math.Exp(log - top); dst[k] < mixture.Negligible {
			dst[k] = 0
		}
	}
}

// fit returns the likeliest weights of the centres, when each unit has an exponential weight.
func (p *Pool) fit(x, se, freq []float64, rng *rand.Rand) []float64 {
	rows := min(len(x), mostRows)
	columns, weights, row := make([][]float64, len(p.centres)), make([]float64, rows), make([]float64, len(p.centres))
	for j := range rows {
		chosen, units := 0, 0.0
		for i := j * len(x) / rows; i < (j+1)*len(x)/rows; i++ {
			if units += freq[i]; rng.Float64()*units < freq[i] {
				chosen = i
			}
		}
		weights[j] = variate.Gamma(rng, units)
		p.likelihood(x[chosen], se[chosen], row)
		for k, density := range row {
			columns[k] = append(columns[k], density)
		}
	}
	problem, masses := mixture.New(columns, weights), make([]float64, len(p.centres))
	for _, atom := range problem.Fit(problem.Cover(), 1e-8).Masses {
		masses[atom.Index] = atom.Mass
	}
	return masses
}
