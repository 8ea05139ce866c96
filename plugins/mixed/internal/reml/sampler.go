package reml

import (
	"context"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
)

// Sampler is the source of θ, which a [Draw] reads.
type Sampler struct {
	Source engine.Source
	Direct bool     // whether the draws are independent
	Tied   []string // the groups whose levels agree exactly
}

// Sampler chooses how to draw θ.
func (m *Model) Sampler(ctx context.Context, request core.Request) (sampler Sampler, err error) {
	residual, err := m.stratify(ctx)
	if err != nil {
		return sampler, err
	}
	variance := residual / max(m.errorFreedom(), 1)
	if m, sampler.Tied, err = m.identify(ctx, variance); err != nil {
		return sampler, err
	}
	s := m.solvers.Get().(*solver)
	defer m.solvers.Put(s)
	start := s.start(variance)
	if b := (balanced{m, residual}); b.holds() {
		sampler.Source, sampler.Direct = b.start, true
		return sampler, nil
	}
	if m.margin = s.needsMargin(start); m.margin {
		s.tighten(start)
		start = s.start(variance)
	}
	if m.isRough() {
		sampler.Source, err = m.alongAxes(ctx, start, request.Seed.Derive("pilot"))
		return sampler, err
	}
	// The engine paces its pilot by the rows that a point costs.
	d := &core.Density{Dim: m.Dim(), Width: m.width(), Starts: start, Y: make([]float64, int(min(m.Work()/20, 1e6))+1), HasJacobian: true, Evaluate: m.evaluate}
	sampler.Source, err = engine.Adaptive(ctx, d, request)
	return sampler, err
}

// identify returns the model without its ties, and the groups that had one. It refuses a design whose
// variances cannot be told apart. Several effects of one group may tie together, and only the Jacobian
// shows that, so before it refuses it suspects each group in turn.
func (m *Model) identify(ctx context.Context, variance float64) (untied *Model, groups []string, err error) {
	suspects := []string{""}
	for _, e := range m.coarse {
		suspects = append(suspects, e.Group)
	}
	for _, suspect := range slices.Compact(suspects) {
		if untied, groups = m.untie(variance, suspect); groups != nil {
			if _, err := untied.stratify(ctx); err != nil {
				return nil, nil, err
			}
		}
		if untied.isIdentified(variance) {
			return untied, groups, nil
		}
		if _, err := m.stratify(ctx); err != nil { // the two share their strata
			return nil, nil, err
		}
	}
	return nil, nil, core.Refuse("the design cannot be identified: it has too few levels for so many variances and correlations, " +
		"or some effects add up to another, or a slope's covariate does not vary within the levels; " +
		"leave out an effect, a slope, or the correlations, as in (x || g)")
}

// isIdentified reports whether the columns of the Jacobian are independent at the start.
func (m *Model) isIdentified(variance float64) bool {
	const leastIndependence = 1e-9
	s := m.solvers.Get().(*solver)
	defer m.solvers.Put(s)
	s.start(variance)
	s.factor(false)
	_, independence := s.logJacobian()
	return s.onContrasts && independence > leastIndependence
}

// isRough reports whether the density is too far from a few normal ones for the engine's proposals, which
// move all the coordinates at once. An effect of few levels skews it, and may press it against the margin.
func (m *Model) isRough() bool {
	const fewLevels, mostSkewed = 50, 4
	skewed, spanned := 0, false
	for _, e := range m.effects {
		if e.Known <= fewLevels {
			skewed, spanned = skewed+e.dim(), spanned || e.spanned
		}
	}
	return m.margin && (skewed > mostSkewed || spanned)
}
