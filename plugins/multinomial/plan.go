package multinomial

import (
	"context"

	"github.com/fidhost/fidhost/core"
)

// Plan implements [core.Solver].
func (s *set) Plan(context.Context, core.Request) (core.Plan, error) {
	return core.Plan{Method: "direct", Gibbs: s, Tables: []core.Table{{
		Name: "parameters", Title: "The probability of each category", Axes: [2]string{1: "probability"},
		Key: core.Column{Name: "name", Texts: s.names}, Shape: core.Within, Probability: true,
	}}}, nil
}

// Start implements [core.Gibbs]. The draws are independent.
func (s *set) Start(_ context.Context, seed core.Seed, _ int) (core.Chain, error) {
	rng := seed.Rand()
	return core.EachSweep(3*len(s.names), func(_ context.Context, draw []float64) error {
		s.draw(rng, draw)
		return nil
	}), nil
}
