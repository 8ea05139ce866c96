package poisson

import (
	"math"
	"math/cmplx"
)

// total is the distribution of the sum of truncated counts with one rate, which
// is sufficient for it. There is no closed form, so G comes from inverting the
// characteristic function (Davies, Biometrika 60, 1973). For a sum of whole
// numbers that is exact, but for the mass that lies beyond a period.
type total struct {
	each  window
	units []group
}

// group is the units that have one exposure.
type group struct{ exposure, freq float64 }

// sums returns the range of the sum, and the total exposure.
func (t total) sums() (w window, exposure float64) {
	for _, g := range t.units {
		w.min += g.freq * t.each.min
		w.max += g.freq * t.each.max
		exposure += g.freq * g.exposure
	}
	return w, exposure
}

// Inverse is G*(x, u).
func (t total) Inverse(x, u float64) float64 {
	w, exposure := t.sums()
	return invert(t.CDF, w, x, u, (x+1)/exposure)
}

// LogPMF is log g(x | rate).
func (t total) LogPMF(x, rate float64) float64 {
	return math.Log(max(0, t.CDF(x, rate)-t.CDF(x-1, rate)))
}

// CDF is G(x, rate).
func (t total) CDF(x, rate float64) float64 {
	if w, _ := t.sums(); x < w.min {
		return 0
	} else if x >= w.max {
		return 1
	}
	pmfs := make([]pmf, len(t.units))
	var mean, variance, widest float64
	for i, g := range t.units {
		pmfs[i] = t.each.pmf(g.exposure * rate)
		mean += g.freq * pmfs[i].mean
		variance += g.freq * pmfs[i].variance
		widest = max(widest, float64(len(pmfs[i].mass)))
	}
	// The sum is within reach of its mean, but for less than rounding.
	reach, offset := math.Ceil(10*math.Sqrt(variance)+widest), x+0.5-mean
	if offset < -reach {
		return 0
	} else if offset > reach {
		return 1
	}

	// G = ½ - Σ Im(φ(s) exp(-is(x+½))) / (N sin(s/2)), over s = 2π(k+½)/N below π.
	period, sum, quiet := 2*reach+2, 0.0, 0
	for k := 0.5; k < period/2 && quiet < 8; k++ {
		s := 2 * math.Pi * k / period
		logModulus, phase := 0.0, -s*offset
		for i, g := range t.units {
			modulus, angle := cmplx.Polar(pmfs[i].centredCF(s))
			logModulus += g.freq * math.Log(modulus)
			phase += g.freq * angle
		}
		sum += math.Exp(logModulus) * math.Sin(phase) / (period * math.Sin(s/2))
		if quiet++; logModulus > -36 {
			quiet = 0
		}
	}
	return min(max(0.5-sum, 0), 1)
}

// pmf is the probabilities of the counts from first on.
type pmf struct {
	first, mean, variance float64
	mass                  []float64
}

// pmf returns the probabilities in the window that are not negligible.
func (w window) pmf(mean float64) pmf {
	p, term := pmf{first: w.mode(mean)}, 1.0
	for p.first > w.min && term*p.first/mean > negligible {
		term *= p.first / mean
		p.first--
	}
	var sum, moment float64
	for j := p.first; j <= w.max && (term > negligible || j <= w.mode(mean)); j++ {
		p.mass = append(p.mass, term)
		sum, moment = sum+term, moment+term*(j-p.first)
		term *= mean / (j + 1)
	}
	p.mean = p.first + moment/sum
	for j := range p.mass {
		p.mass[j] /= sum
		deviation := float64(j) - moment/sum
		p.variance += p.mass[j] * deviation * deviation
	}
	return p
}

// centredCF returns the characteristic function at s of the count less its mean.
func (p pmf) centredCF(s float64) complex128 {
	sum, turn := 0i, cmplx.Rect(1, s)
	for j := len(p.mass) - 1; j >= 0; j-- {
		sum = sum*turn + complex(p.mass[j], 0)
	}
	return sum * cmplx.Rect(1, s*(p.first-p.mean))
}
