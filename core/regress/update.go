package regress

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
	"github.com/fidhost/fidhost/internal/small"
)

// scratch is what one call of update needs, kept so that a sweep allocates nothing.
type scratch struct {
	source rand.PCG
	rng    *rand.Rand
	values []float64
}

var scratches = sync.Pool{New: func() any {
	s := new(scratch)
	s.rng = rand.New(&s.source)
	return s
}}

// update is a Gibbs update. A t error is a normal one of random precision. Given
// the precisions, β and σ are those of weighted least squares.
//
// Each plane through q rows gives the density a spike as σ falls to 0. A fitted
// mixture cannot follow them all, and this update moves through them unaided.
func (m *model) update(_ context.Context, points core.Points, dst []float64) error {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.source.Seed(points.Seed[0], points.Seed[1])
	q, nu, rng := m.Width, m.errors.Tail(), s.rng
	s.values = slices.Grow(s.values[:0], 2*len(m.y)+2*q*q+3*q)
	buffer := s.values[:cap(s.values)]
	take := func(n int) (part []float64) {
		part, buffer = buffer[:n], buffer[n:]
		return part
	}
	weights, residuals, square, copied, shift, noise, distances := take(len(m.y)), take(len(m.y)), take(q*q), take(q*q), take(q), take(q), take(q)
	for z := range slices.Chunk(points.At, q+1) {
		sigma := m.centre.scale * math.Exp(z[q])
		floats.ScaleTo(distances, (sigma+m.reach)/math.Sqrt(m.units), z[:q])
		clear(square)
		clear(shift)
		clear(noise)
		for i, residual := range m.centre.residuals {
			row := m.Row(i)
			residuals[i], weights[i] = residual-floats.Dot(row, distances), m.freq[i]
			if u := residuals[i] / sigma; !math.IsInf(nu, 1) {
				weights[i] = 2 * variate.Gamma(rng, m.freq[i]*(nu+1)/2) / (nu + u*u)
			}
			// The noise has the covariance square, so solving for it gives the inverse.
			jitter := math.Sqrt(weights[i]) * rng.NormFloat64()
			for j, x := range row {
				shift[j], noise[j] = shift[j]+weights[i]*residuals[i]*x, noise[j]+jitter*x
				for k, other := range row[:j+1] {
					square[j*q+k] += weights[i] * x * other
				}
			}
		}
		for j := range q {
			for k := range j {
				square[k*q+j] = square[j*q+k]
			}
		}
		copy(copied, square)
		small.Solve(copied, shift, q)
		small.Solve(square, noise, q)

		squares := 0.0
		for i, residual := range residuals {
			residual -= floats.Dot(m.Row(i), shift)
			squares += weights[i] * residual * residual
		}
		next := dst[:q+1]
		next[q], dst = math.Sqrt(squares/variate.ChiSquared(rng, m.units-float64(q))), dst[q+1:]
		for j := range q {
			next[j] = distances[j] + shift[j] + next[q]*noise[j]
		}
		// Weights that differ by 1e16 make the system singular. Such a state is left to other moves.
		if sum := floats.Sum(m.coordinates(next)); math.IsNaN(sum) || math.IsInf(sum, 0) {
			copy(next, z)
		}
	}
	return nil
}
