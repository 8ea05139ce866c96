package profile

import (
	"context"
	"errors"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/mixture"
)

// batchValues is about the most values that one call of a model returns.
const batchValues = 1 << 18

var errNotFinite = errors.New("the model's log pmf gave NaN or Inf")

// band is one row's likelihood at those of some points where it is not negligible.
type band struct {
	first int
	g     []float64
}

// straddles reports whether a band's points have more than one owner.
func (b band) straddles(owners []int) bool {
	return len(b.g) > 0 && owners[b.first] != owners[b.first+len(b.g)-1]
}

// likelihoods returns a band for each row, over ascending values of θ.
func (p *Profile) likelihoods(ctx context.Context, thetas []float64) ([]band, error) {
	var batch core.Batch
	var answers []float64
	var waiting []*float64
	ask := func() error {
		answers = append(answers[:0], batch.At...)
		if err := errors.Join(core.Working(ctx), p.counts.Monotone.LogPMF(ctx, batch, answers)); err != nil {
			return err
		}
		for i, log := range answers {
			if !(log < math.Inf(1)) {
				return errNotFinite
			}
			if g := math.Exp(log); g >= mixture.Negligible {
				*waiting[i] = g
			}
		}
		batch, waiting = core.Batch{Rows: batch.Rows[:0], X: batch.X[:0], At: batch.At[:0]}, waiting[:0]
		return nil
	}

	bands := make([]band, len(p.spans))
	for i, s := range p.spans {
		first := sort.SearchFloat64s(thetas, s.from)
		within := thetas[first:][:sort.Search(len(thetas)-first, func(k int) bool { return thetas[first+k] > s.to })]
		bands[i] = band{first, make([]float64, len(within))}
		for k, theta := range within {
			switch {
			case theta > p.counts.Min && theta < p.counts.Max:
				batch.Rows, batch.X, batch.At = append(batch.Rows, i), append(batch.X, p.counts.X[i]), append(batch.At, theta)
				waiting = append(waiting, &bands[i].g[k])
			case theta <= p.counts.Min && s.least, theta >= p.counts.Max && s.greatest:
				bands[i].g[k] = 1
			}
		}
		if len(waiting) >= batchValues || len(waiting) > 0 && i+1 == len(p.spans) {
			if err := ask(); err != nil {
				return nil, err
			}
		}
	}
	return bands, nil
}

// sketch is a rough estimate of F, with a mass at each mark of the ruler.
type sketch struct {
	bands []band
	mass  []float64
}

// newSketch takes some EM steps from equal masses, and stops while F is still smooth.
func (p *Profile) newSketch(ctx context.Context) (sketch, error) {
	const rounds = 30
	bands, err := p.likelihoods(ctx, p.ruler)
	s, next := sketch{bands, slices.Repeat([]float64{1}, len(p.ruler))}, make([]float64, len(p.ruler))
	for round := 0; round < rounds && err == nil; round++ {
		p.share(bands, s.mass, next)
		floats.AddConst(1e-6, next) // of a unit, so that every stretch has a shape
		s.mass, next, err = next, s.mass, core.Working(ctx)
	}
	return s, err
}
