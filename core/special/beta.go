package special

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// BetaTails returns P(X ≤ x) and P(X > x) for X ~ Beta(a, b): the regularised
// incomplete beta function and its complement. Each keeps its relative precision
// when small. Beta(0, b) is a point mass at 0, and Beta(a, 0) one at 1.
func BetaTails(a, b, x float64) (lower, upper float64) { return betaTails(a, b, x, 1-x) }

// betaTails takes y = 1 - x as well, so that x may be within rounding of 1.
func betaTails(a, b, x, y float64) (lower, upper float64) {
	switch {
	case !(a >= 0 && b >= 0 && a+b > 0) || math.IsInf(a+b, 1) || math.IsNaN(x):
		return math.NaN(), math.NaN()
	case x < 0 || x == 0 && a > 0 || b < negligible && y > 0:
		return 0, 1
	case y <= 0 || a < negligible:
		return 1, 0
	}
	n := a + b
	excess := betaExcess(a, b, x, y)
	if min(a, b) >= asymptotic {
		sd := math.Sqrt(a / n * b)
		return uniformTails(deviance(a, n*x, excess)+deviance(b, n*y, -excess), -excess/sd, (b-a)/n/(3*sd))
	}
	// The fraction converges quickly below (a+1)/(n+2), and by symmetry above.
	if excess+y-x > 0 {
		lower = min(1, betaLowerTail(a, b, x, y, excess))
		return lower, 1 - lower
	}
	upper = min(1, betaLowerTail(b, a, y, x, -excess))
	return 1 - upper, upper
}

// betaExcess returns a - (a+b)x, from whichever of x and y = 1 - x is smaller
// and so exact.
func betaExcess(a, b, x, y float64) float64 {
	if x <= y {
		return math.FMA(-(a + b), x, a)
	}
	return math.FMA(a+b, y, -b)
}

// betaLowerTail returns P(X ≤ x) for x below the bulk of Beta(a, b).
func betaLowerTail(a, b, x, y, excess float64) float64 {
	n := a + b
	if n < 150 && y > 1e-3 {
		return mathext.RegIncBeta(a, b, x)
	}
	// DiDonato and Morris, ACM TOMS 18 (1992), equation 40. Written with the
	// excess, it does not cancel when one parameter is far larger than the other.
	denominator := fraction(a/(a+1)*(excess+1), func(k float64) (alpha, beta float64) {
		odd := a + 2*k - 1
		alpha = (a + k - 1) / odd * (n + k - 1) / odd * k * (b - k) * x * x
		beta = k + k*(b-k)*x/odd + (a+k)/(odd+2)*(excess+1+k*(1+y))
		return alpha, beta
	})
	return math.Exp(logBinomial(a, b, x, y)) * (a / n * b) / denominator
}

// logBinomial returns log(Γ(a+b+1)/(Γ(a+1)Γ(b+1)) xᵃ yᵇ) for positive arguments
// with x + y = 1.
func logBinomial(a, b, x, y float64) float64 {
	n, excess := a+b, betaExcess(a, b, x, y)
	return stirling(n) - stirling(a) - stirling(b) - logRoot2Pi - math.Log(a/n*b)/2 -
		deviance(a, n*x, excess) - deviance(b, n*y, -excess)
}

// BetaQuantile returns the x with P(X ≤ x) = p for X ~ Beta(a, b).
func BetaQuantile(a, b, p float64) float64 { return betaQuantile(a, b, p, 1-p) }

// BetaUpperQuantile returns the x with P(X > x) = q for X ~ Beta(a, b).
func BetaUpperQuantile(a, b, q float64) float64 { return betaQuantile(a, b, 1-q, q) }

func betaQuantile(a, b, lower, upper float64) float64 {
	switch {
	case !(a >= 0 && b >= 0 && a+b > 0) || math.IsNaN(lower):
		return math.NaN()
	case a == 0:
		return 0
	case b == 0:
		return 1
	}
	tails := func(logit float64) (float64, float64) {
		x, y := logistic(logit)
		return betaTails(a, b, x, y)
	}
	x, _ := logistic(quantile(tails, lower, upper, math.Log(a/b), math.Sqrt(1/max(a, 1)+1/max(b, 1))))
	return x
}

// logistic returns x = 1/(1+exp(-z)) and 1 - x, both to full relative precision.
func logistic(z float64) (x, y float64) {
	e := math.Exp(-math.Abs(z))
	if z < 0 {
		return e / (1 + e), 1 / (1 + e)
	}
	return 1 / (1 + e), e / (1 + e)
}
