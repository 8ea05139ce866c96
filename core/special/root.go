package special

import "math"

// Root returns a zero of f between a and b, given fa = f(a) and fb = f(b) of
// opposite signs. It stops one interpolation after |f| falls to tolerance, so
// the result is much better than tolerance where f is smooth.
//
// It starts with a secant step, since callers' brackets are often narrow, and
// goes on by Chandrupatla's method (Advances in Engineering Software 28, 1997):
// inverse quadratic interpolation where that is safe, and bisection elsewhere.
func Root(f func(float64) float64, a, fa, b, fb, tolerance float64) float64 {
	// The next point is a + t(b-a). After the first step, a is the newest point
	// and c the one that it displaced.
	t := fa / (fa - fb)
	if !(t >= 0 && t <= 1) || math.IsInf(fb, 0) {
		t = 0.5
	}
	for range 2200 { // enough halvings to cross all of float64
		x := a + t*(b-a)
		if x == a || x == b {
			if x = a + (b-a)/2; x == a || x == b {
				break
			}
		}
		fx := f(x)
		if fx == 0 {
			return x
		}
		if math.IsNaN(fx) {
			return fx
		}
		c, fc := a, fa
		if (fx > 0) != (fa > 0) {
			c, fc, b, fb = b, fb, a, fa
		}
		a, fa = x, fx

		t = 0.5
		xi, phi := (a-b)/(c-b), (fa-fb)/(fc-fb)
		safe := phi*phi < xi && (1-phi)*(1-phi) < 1-xi
		if safe {
			t = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
		if math.Abs(fa) <= tolerance {
			if safe {
				return a + t*(b-a)
			}
			return a
		}
	}
	if math.Abs(fb) < math.Abs(fa) {
		return b
	}
	return a
}

// Crossing returns the z at which an increasing function f is zero, searching
// outward from guess in steps that start at step and double. It is meant for
// z on a log or logit scale, and returns ±Inf if f does not cross zero where
// exp(z) is a positive finite number. The tolerance is as for [Root].
func Crossing(f func(z float64) float64, guess, step, tolerance float64) float64 {
	const least, greatest = -745, 709
	a := min(max(guess, least), greatest)
	fa := f(a)
	if math.IsNaN(fa) || !(step > 0) {
		return math.NaN()
	}
	if fa > 0 {
		step = -step
	}
	for fa != 0 {
		b := min(max(a+step, least), greatest)
		if b == a && (b == least || b == greatest) {
			return math.Copysign(math.Inf(1), step)
		}
		fb := f(b)
		if math.IsNaN(fb) {
			return fb
		}
		if (fb > 0) != (fa > 0) {
			return Root(f, a, fa, b, fb, tolerance)
		}
		a, fa, step = b, fb, 2*step
	}
	return a
}

// quantile returns the z at which tails gives (lower, upper). It matches the
// logarithm of the smaller tail, which keeps its precision and is nearly linear
// far out.
func quantile(tails func(z float64) (lower, upper float64), lower, upper, guess, step float64) float64 {
	switch {
	case math.IsNaN(lower):
		return lower
	case lower <= 0:
		return math.Inf(-1)
	case upper <= 0:
		return math.Inf(1)
	}
	return Crossing(func(z float64) float64 {
		p, q := tails(z)
		if lower <= upper {
			return math.Log(p / lower)
		}
		return -math.Log(q / upper)
	}, guess, step, 1e-10)
}
