package lifereg

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/internal/newton"
	"github.com/fidhost/fidhost/internal/small"
)

// mayLackSpread reports whether some coefficients put the fitted value inside every row's interval. The
// likelihood then goes on rising as σ falls to 0. It minimises the squares of the misses, which is a convex problem.
func (d *density) mayLackSpread(ctx context.Context) (bool, error) {
	const steps, touching, settled = 100, 1e-10, 1e-6 // squares are in units of σ at the mode, and a gain is a share of them
	if d.fixed || len(d.times) > d.basis.Width {
		return false, nil // more exact rows than that are on one plane only if there is no mode
	}
	gamma := slices.Clone(d.mode[:d.basis.Width])
	height := func(gamma []float64) (sum float64) {
		for _, r := range d.rows {
			miss := d.miss(r, gamma)
			sum -= miss * miss
		}
		return sum
	}
	err := newton.Surface{
		Step:    func(gamma []float64) ([]float64, float64, error) { return d.fitMisses(gamma), height(gamma), nil },
		Heights: newton.FirstUphill(height),
		Settled: func(gain float64) bool { return -height(gamma) < touching || gain < -settled*height(gamma) },
	}.Climb(ctx, gamma, steps, newton.Halvings())
	if errors.Is(err, newton.ErrUnsettled) {
		err = nil
	}
	return -height(gamma) < touching, err
}

// miss returns how far a row's interval is above its fitted value, or 0 if it holds that.
func (d *density) miss(r row, gamma []float64) float64 {
	tau, eta := d.mode[len(gamma)], floats.Dot(d.basis.Row(r.index), gamma)
	if r.lo > r.entry && eta < tau*r.lo {
		return tau*r.lo - eta
	}
	return min(tau*r.hi-eta, 0)
}

// fitMisses returns the least squares coefficients of the misses, over the rows that miss.
func (d *density) fitMisses(gamma []float64) []float64 {
	const ridge = 1e-8 // those rows may be fewer than the coefficients
	q := len(gamma)
	products, step := make([]float64, q*q), make([]float64, q)
	for _, r := range d.rows {
		if miss, x := d.miss(r, gamma), d.basis.Row(r.index); miss != 0 {
			floats.AddScaled(step, miss, x)
			for j := range q {
				floats.AddScaled(products[j*q:][:q], x[j], x)
			}
		}
	}
	for j := range q {
		products[j*q+j] += ridge
	}
	small.Solve(products, step, q)
	return step
}
