package poisson

import (
	"math"

	"github.com/fidhost/fidhost/core/special"
)

// window is the range of counts that could have been recorded.
type window struct{ min, max float64 }

// truncated is Poisson(exposure·rate), given that the count is in the window.
// Truncation keeps the likelihood ratio monotone, so G still falls as the rate
// rises: from all mass at min to all mass at max.
type truncated struct {
	exposure float64
	window
}

// CDF is G(x, rate).
func (t truncated) CDF(x, rate float64) float64 {
	mean := t.exposure * rate
	if lost, ok := t.lostBelow(mean); ok && t.min <= x && x < t.max {
		return (special.PoissonCDF(x, mean) - lost) / (1 - lost)
	}
	atMost, above := t.split(x, mean)
	return atMost / (atMost + above)
}

// Inverse is G*(x, u), which has no closed form.
func (t truncated) Inverse(x, u float64) float64 {
	return invert(t.CDF, t.window, x, u, (x+1)/t.exposure)
}

// LogPMF is log g(x | rate).
func (t truncated) LogPMF(x, rate float64) float64 {
	if x < t.min || x > t.max {
		return math.Inf(-1)
	}
	mean := t.exposure * rate
	if lost, ok := t.lostBelow(mean); ok {
		return special.PoissonLogPMF(x, mean) - math.Log1p(-lost)
	}
	return t.logRatioToMode(x, mean) - t.logSum(mean)
}

// logRecorded is the log probability that a count falls in the window.
func (t truncated) logRecorded(rate float64) float64 {
	mean := t.exposure * rate
	if lost, ok := t.lostBelow(mean); ok {
		return math.Log1p(-lost)
	}
	return special.PoissonLogPMF(t.mode(mean), mean) + t.logSum(mean)
}

// lostBelow returns the probability that Poisson(mean) is below the window. It is ok if
// under 1e-17 is above the window, and enough inside that subtracting costs two digits at most.
func (w window) lostBelow(mean float64) (lost float64, ok bool) {
	reach := 9 * math.Sqrt(mean)
	if !(mean+reach+30 < w.max) {
		return 0, false
	}
	if w.min >= mean-reach {
		lost = special.PoissonCDF(w.min-1, mean)
	}
	return lost, lost < 0.99
}

// mode returns the likeliest count in the window.
func (w window) mode(mean float64) float64 { return min(max(math.Floor(mean), w.min), w.max) }

// negligible is the share of the mode's probability at which sums stop.
const negligible = 1e-18

// split returns the probabilities of the window's counts up to x and above x, as
// multiples of the mode's. Working outward from the mode keeps every term at
// most 1, even when the window is so far in a tail that its probability underflows.
func (w window) split(x, mean float64) (atMost, above float64) {
	mode, reciprocal := w.mode(mean), 1/mean
	for j, term := mode, 1.0; j >= w.min && term > negligible; j-- {
		if j <= x {
			atMost += term
		} else {
			above += term
		}
		term *= j * reciprocal
	}
	for j, term := mode+1, 1.0; j <= w.max && term > negligible; j++ {
		if term *= mean / j; j <= x {
			atMost += term
		} else {
			above += term
		}
	}
	return atMost, above
}

// logSum returns the log of the window's probability over the mode's.
func (w window) logSum(mean float64) float64 {
	all, _ := w.split(w.max, mean)
	return math.Log(all)
}

// logRatioToMode returns the log of x's probability over the mode's. The ratio
// is taken at a mean near the mode and then rescaled, since at a mean far beyond
// the window both logarithms are huge and would cancel.
func (w window) logRatioToMode(x, mean float64) float64 {
	mode := w.mode(mean)
	if x == mode {
		return 0
	}
	near := mode + 0.5
	return special.PoissonLogPMF(x, near) - special.PoissonLogPMF(mode, near) + (x-mode)*math.Log(mean/near)
}

// invert solves cdf(x, rate) = u for a count that lies in the window.
func invert(cdf func(x, rate float64) float64, w window, x, u, guess float64) float64 {
	switch {
	case x < w.min:
		return 0
	case x >= w.max:
		return math.Inf(1)
	}
	excess := func(z float64) float64 { return u - cdf(x, guess*math.Exp(z)) }
	return guess * math.Exp(special.Crossing(excess, 0, 1/math.Sqrt(x+1), 1e-9*min(u, 1-u)))
}
