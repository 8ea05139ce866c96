package reml

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/variate"
)

// balanced is the closed form of a design whose strata are orthogonal: each stratum's variance is
// its sum of squares over a chi-squared of its own.
type balanced struct {
	*Model
	residual float64
}

// draw sets the coordinates, and returns the log of their density, up to a constant.
func (b balanced) draw(rng *rand.Rand, z []float64) (log float64) {
	variance, total := b.residual/variate.ChiSquared(rng, b.errorFreedom()), b.residual
	for k, e := range b.coarse {
		ratio := e.explained / variate.ChiSquared(rng, e.freedom) / variance
		z[k], total = math.Log(ratio/e.bearing), total+e.explained/ratio
		log -= e.freedom * z[k] / 2
	}
	return log - b.freedom()*math.Log(total)/2
}

// holds reports whether that is the design's density, which it is if the two agree wherever they are tried.
func (b balanced) holds() bool {
	const tries, tolerance = 20, 1e-3
	for _, e := range b.coarse {
		if e.basis.Width > 1 || e.freedom < 1 || b.errorFreedom() < 1 || !(e.explained > 0) {
			return false
		}
	}
	s := b.solvers.Get().(*solver)
	defer b.solvers.Put(s)
	rng, z, first := core.Seed{}.Derive("balance").Rand(), make([]float64, b.Dim()), 0.0
	for try := range tries {
		closed := b.draw(rng, z)
		gap := s.logDensity(z) - closed
		if try == 0 {
			first = gap
		}
		if !(math.Abs(gap-first) < tolerance) {
			return false
		}
	}
	return true
}

func (b balanced) start(_ context.Context, seed core.Seed) (engine.Sweeper, error) {
	return direct{b, b.newSolver(), seed.Rand(), make([]float64, b.Dim()), make([]float64, b.width())}, nil
}

type direct struct {
	balanced
	solver   *solver
	rng      *rand.Rand
	z, theta []float64
}

// Sweep draws again in the rare case that rounding takes over.
func (d direct) Sweep(ctx context.Context) ([]float64, error) {
	for core.Working(ctx) == nil {
		if d.draw(d.rng, d.z); math.IsInf(d.solver.place(d.z), -1) {
			continue
		}
		if d.solver.factor(false); d.solver.onContrasts {
			d.solver.record(d.theta)
			break
		}
	}
	return d.theta, ctx.Err()
}
