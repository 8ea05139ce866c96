package equation

import (
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// solve sets a machine's noise to that which gives its y, or NaN where none does, and returns it.
func (m *model) solve(machine *tape.Machine, y, scratch []float64) []float64 {
	if m.inverse != tape.None {
		u := machine.Column(m.inverse)
		copy(machine.Rows(noiseVariable), u)
		return u
	}
	// Bisection, on the scale of the log odds. The quartiles say which way is up.
	clear(scratch)
	const reach = 18.0
	first, third := machine.Column(m.quartiles[0]), machine.Column(m.quartiles[1])
	for step := reach; step > 1e-13; step /= 2 {
		u := machine.Rows(noiseVariable)
		for i, logit := range scratch {
			u[i] = m.law.quantile(logistic(logit))
		}
		for i, g := range machine.Column(m.g) {
			scratch[i] += step * sign((y[i]-g)*(third[i]-first[i]))
		}
	}
	u := machine.Rows(noiseVariable)
	for i, logit := range scratch {
		if !(logit*logit < 3.99*reach*reach) {
			u[i] = nan
		}
	}
	return u
}
