package profile

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core/mixture"
)

// Moment is the mean or the standard deviation of θ: its likeliest value, and its limits at each cut.
type Moment struct {
	Estimate float64
	Limits   []Limits
}

// Moments are those of θ, if it goes no further than the data suggest. No data bound them without
// such a condition, since one unit in a million might be a billion times the rest.
type Moments struct {
	Mean, SD Moment

	// Heavy says that a few units lie so far out that the condition is in doubt.
	Heavy bool
}

// Moments returns the mean and the standard deviation of θ.
func (p *Profile) Moments(ctx context.Context, cuts []float64) (m Moments, err error) {
	w, err := p.overview(ctx)
	if err != nil {
		return m, err
	}
	m.Mean.Estimate = w.fit.Masses.Dot(w.means(1))
	m.SD.Estimate = math.Sqrt(w.fit.Masses.Dot(w.squares(m.Mean.Estimate)))
	below, above := p.tailOf(w, -1, m), p.tailOf(w, 1, m)
	m.Heavy = below.isHeavy() || above.isHeavy()

	forMean, err := p.within(ctx, w, below.forMean(), above.forMean())
	if err != nil {
		return m, err
	}
	forSD, err := p.within(ctx, w, below.forSD(), above.forSD())
	if err != nil {
		return m, err
	}
	for _, t := range []tail{below, above} {
		t.draw(forMean.parts)
		t.draw(forSD.parts)
		if t.escapes(w) {
			m.Mean.Estimate, m.SD.Estimate = t.end, math.Inf(1)
		}
	}
	for i := 0; i < len(cuts) && err == nil; i++ {
		region := forMean.fit.Region(cuts[i] / 2)
		mean := Limits{-forMean.most(region, forMean.means(-1)), forMean.most(region, forMean.means(1))}
		region = forSD.fit.Region(cuts[i] / 2)
		sd := Limits{math.Sqrt(forSD.leastVariance(region)), math.Sqrt(forSD.mostVariance(region))}
		if below.open {
			mean.Lower, sd.Upper = math.Inf(-1), math.Inf(1)
		}
		if above.open {
			mean.Upper, sd.Upper = math.Inf(1), math.Inf(1)
		}
		m.Mean.Limits, m.SD.Limits, err = append(m.Mean.Limits, mean), append(m.SD.Limits, sd), ctx.Err()
	}
	return m, err
}

// overview returns a mixture that is alike over all the ruler. If that is long, it has
// stretches that are short both on the ruler and in θ.
func (p *Profile) overview(ctx context.Context) (*window, error) {
	const each = 16
	if p.ruler.length() <= windowSteps {
		return p.windowAt(ctx, p.counts.Pooled)
	}
	n, from, to := len(p.ruler), p.ruler[1], p.ruler[len(p.ruler)-2]
	edges := []int{1, n - 1}
	for k := range each + 1 {
		edges = append(edges, k*n/each, p.ruler.step(from+(to-from)*float64(k)/each))
	}
	edges = slices.Compact(slices.Sorted(slices.Values(edges)))
	var stretches [][2]int
	for k := range edges[1:] {
		stretches = append(stretches, [2]int{edges[k], edges[k+1]})
	}
	return p.newWindow(ctx, nil, stretches)
}

// within returns a window with points at two ends, and no part beyond them.
func (p *Profile) within(ctx context.Context, w *window, from, to float64) (_ *window, err error) {
	for _, end := range []float64{from, to} {
		if w, err = p.with(ctx, w, end); err != nil {
			return nil, err
		}
	}
	inner := &window{weights: w.weights, rows: w.rows}
	for k, part := range w.parts {
		if from <= part.mean && part.mean <= to {
			inner.parts, inner.columns = append(inner.parts, part), append(inner.columns, w.columns[k])
		}
	}
	problem := mixture.New(inner.columns, inner.weights)
	inner.fit = problem.Fit(problem.Cover(), fitGap)
	return inner, nil
}

// means returns the objective sign·Eθ.
func (w *window) means(sign float64) []float64 {
	return w.each(func(p part) float64 { return sign * p.mean })
}

// squares returns the objective E(θ - centre)², which is the variance if the centre is the mean,
// and otherwise more.
func (w *window) squares(centre float64) []float64 {
	return w.each(func(p part) float64 { return (p.mean-centre)*(p.mean-centre) + p.variance })
}

// recentre gives improve the fit's mean, and then that of each witness in turn, until it settles.
// It returns the least that improve did.
func (w *window) recentre(region *mixture.Region, improve func(squares []float64) float64) float64 {
	const rounds = 8
	means := w.means(1)
	centre, least := w.fit.Masses.Dot(means), math.Inf(1)
	for range rounds {
		least = min(least, improve(w.squares(centre)))
		shift := region.Witness().Dot(means) - centre
		if centre += shift; least <= 0 || shift*shift < 1e-3*least {
			break
		}
	}
	return max(least, 0)
}

func (w *window) mostVariance(region *mixture.Region) float64 {
	return w.recentre(region, func(squares []float64) float64 { return w.most(region, squares) })
}

// leastVariance allows for the grid, on which one atom may have to be two. So it is 0 if the units
// could all be alike.
func (w *window) leastVariance(region *mixture.Region) float64 {
	return w.recentre(region, func(squares []float64) float64 {
		for k, part := range w.parts {
			squares[k] = part.step*part.step/4 - squares[k]
		}
		return -w.most(region, squares)
	})
}
