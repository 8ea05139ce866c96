package engine

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// corrected returns the density with its correction in the likelihood, where every method reads
// it, and reports whether that differs.
func (p parametric) corrected(request core.Request) (parametric, bool) {
	if p.Correction == nil || request.Edition < core.GuardedEdition {
		return p, false
	}
	d := *p.Density
	d.Evaluate = func(ctx context.Context, points core.Points, dst []float64) error {
		if err := p.Evaluate(ctx, points, dst); err != nil {
			return err
		}
		for values := range slices.Chunk(dst, 2+p.Width) {
			if !math.IsInf(values[0], -1) {
				values[0] += p.Correction.Log(values[2:])
			}
		}
		return nil
	}
	return parametric{&d}, true
}
