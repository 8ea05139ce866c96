package special

import "math"

// This file holds the pieces of the saddle-point forms of densities (Loader,
// "Fast and accurate computation of binomial probabilities", 2000). Unlike sums
// of log-gammas, they do not cancel when the parameters are large.

const logRoot2Pi = 0.91893853320467274178 // log √(2π)

// stirling returns log Γ(a+1) - log(√(2πa) (a/e)^a), for a > 0.
func stirling(a float64) float64 {
	if a < 15 {
		lgamma, _ := math.Lgamma(a + 1)
		return lgamma - (a+0.5)*math.Log(a) + a - logRoot2Pi
	}
	r := 1 / (a * a)
	return (1.0/12 - r*(1.0/360-r*(1.0/1260-r*(1.0/1680-r/1188)))) / a
}

// deviance returns x log(x/mean) + mean - x. The caller passes the excess
// x - mean too, which it may know better than the subtraction would.
func deviance(x, mean, excess float64) float64 {
	v := excess / (x + mean)
	if !(math.Abs(v) < 0.1) {
		if ratio := x / mean; ratio > 0 && !math.IsInf(ratio, 1) {
			return x*math.Log(ratio) - excess
		}
		return x*(math.Log(x)-math.Log(mean)) - excess
	}
	sum, power := excess*v, 2*x*v
	for odd := 3.0; ; odd += 2 {
		power *= v * v
		next := sum + power/odd
		if next == sum {
			return sum
		}
		sum = next
	}
}

// negligible is the size of parameter below which its reciprocal may overflow,
// and it is taken as 0.
const negligible = 1e-300

// asymptotic is the size of parameter from which the first term of a uniform
// expansion is good to about 1e-10, and a continued fraction is slow.
const asymptotic = 2e5

// uniformTails returns both tails by the first term of Temme's uniform
// expansion, Φ(w) + φ(w)(1/w - 1/u). Here w is the signed root of twice the
// deviance, u the standardised distance from the mean, and centre the limit of
// 1/w - 1/u as both go to 0.
func uniformTails(deviance, u, centre float64) (lower, upper float64) {
	w := math.Copysign(math.Sqrt(2*deviance), u)
	if math.Abs(u) > 1e-4 {
		centre = 1/w - 1/u
	}
	correction := math.Exp(-deviance-logRoot2Pi) * centre
	return max(0, math.Erfc(-w/math.Sqrt2)/2+correction), max(0, math.Erfc(w/math.Sqrt2)/2-correction)
}

// fraction evaluates the continued fraction first + α₁/(β₁ + α₂/(β₂ + …)) by
// Lentz's method.
func fraction(first float64, term func(n float64) (alpha, beta float64)) float64 {
	const tiny = 1e-300
	nonzero := func(x float64) float64 {
		if x == 0 {
			return tiny
		}
		return x
	}
	value := nonzero(first)
	c, d := value, 0.0
	for n := 1.0; n < 1e5; n++ {
		alpha, beta := term(n)
		c, d = nonzero(beta+alpha/c), 1/nonzero(beta+alpha*d)
		value *= c * d
		if !(math.Abs(c*d-1) > 3e-16) {
			break
		}
	}
	return value
}
