// Package variate draws the random variates that a sweep needs by the million.
//
// gonum's distuv offers the same distributions, but sets each draw up afresh
// with several log-gammas, at many times the cost of the rest of an update.
package variate

import (
	"math"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core/special"
)

// Uniform returns a uniform variate strictly between 0 and 1.
func Uniform(rng *rand.Rand) float64 { return (float64(rng.Uint64()>>12) + 0.5) / (1 << 52) }

// Gamma returns a Gamma(shape, 1) variate, by the method of
// Marsaglia and Tsang (ACM TOMS 26, 2000).
func Gamma(rng *rand.Rand, shape float64) float64 {
	if shape == 1 {
		return rng.ExpFloat64()
	}
	if shape < 1 {
		return Gamma(rng, shape+1) * math.Exp(-rng.ExpFloat64()/shape)
	}
	d := shape - 1.0/3
	c := 1 / math.Sqrt(9*d)
	for {
		z := rng.NormFloat64()
		v := 1 + c*z
		if v <= 0 {
			continue
		}
		v = v * v * v
		if u := Uniform(rng); u < 1-0.0331*z*z*z*z || math.Log(u) < z*z/2+d*(1-v+math.Log(v)) {
			return d * v
		}
	}
}

// ChiSquared returns a χ² variate with the given degrees of freedom.
func ChiSquared(rng *rand.Rand, nu float64) float64 { return 2 * Gamma(rng, nu/2) }

// Binomial returns a Binomial(n, p) variate for a whole number n. Its cost does
// not grow with n.
func Binomial(rng *rand.Rand, n, p float64) float64 {
	switch {
	case !(p > 0) || n == 0:
		return 0
	case p >= 1:
		return n
	case p > 0.5:
		return n - Binomial(rng, n, 1-p)
	case n*p < 10:
		return binomialByInversion(rng, n, p)
	default:
		return binomialByRejection(rng, n, p)
	}
}

func binomialByInversion(rng *rand.Rand, n, p float64) float64 {
	u := Uniform(rng)
	if u < 1-n*p { // 1 - np ≤ P(X = 0)
		return 0
	}
	mass, odds := math.Exp(n*math.Log1p(-p)), p/(1-p)
	x := 0.0
	for u > mass && mass > 0 && x < n {
		u -= mass
		mass *= odds * (n - x) / (x + 1)
		x++
	}
	return x
}

// binomialByRejection is Hörmann's transformed rejection (algorithm BTRS,
// J. Statist. Comput. Simul. 46, 1993), for p ≤ ½ and np ≥ 10.
func binomialByRejection(rng *rand.Rand, n, p float64) float64 {
	sd := math.Sqrt(n * p * (1 - p))
	b := 1.15 + 2.53*sd
	a := -0.0873 + 0.0248*b + 0.01*p
	for {
		u, v := Uniform(rng)-0.5, Uniform(rng)
		margin := 0.5 - math.Abs(u)
		x := math.Floor((2*a/margin+b)*u + n*p + 0.5)
		if x < 0 || x > n {
			continue
		}
		if margin >= 0.07 && v <= 0.92-4.2/b {
			return x
		}
		v *= (2.83 + 5.1/b) * sd / (a/(margin*margin) + b)
		if underBinomial(v, x, math.Floor((n+1)*p), n, p) {
			return x
		}
	}
}

// underBinomial reports whether v ≤ P(X = x) / P(X = mode).
func underBinomial(v, x, mode, n, p float64) bool {
	if math.Abs(x-mode) > 40 {
		return math.Log(v) <= special.BinomialLogPMF(x, n, p)-special.BinomialLogPMF(mode, n, p)
	}
	ratio, odds := 1.0, p/(1-p) // of the greater value's probability to the lesser's
	for j := min(x, mode); j < max(x, mode); j++ {
		ratio *= odds * (n - j) / (j + 1)
	}
	if x < mode {
		return v*ratio <= 1
	}
	return v <= ratio
}
