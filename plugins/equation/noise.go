package equation

import (
	"math"

	"github.com/fidhost/fidhost/core/polygon"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/core/special"
)

// noise is the law of an equation's random term.
type noise struct {
	logPDF   func(u float64) float64
	tails    func(u float64) (lower, upper float64)
	quantile func(p float64) float64
	heavy    bool // its likelihood may have a mode for each cluster of rows
}

func fromLaw(law polygon.Law, sign float64) noise {
	return noise{
		logPDF: func(u float64) float64 { return law.LogPDF(sign * u) },
		tails: func(u float64) (lower, upper float64) {
			return math.Exp(law.LogTail(sign*u, sign < 0)), math.Exp(law.LogTail(sign*u, sign > 0))
		},
		quantile: func(p float64) float64 { return sign * law.Quantile(math.Log(p), sign < 0) },
	}
}

// symmetric makes a law from the chance of exceeding a positive u, and the inverse of that.
func symmetric(logPDF, beyond, inverse func(float64) float64, heavy bool) noise {
	return noise{
		logPDF: logPDF, heavy: heavy,
		tails: func(u float64) (lower, upper float64) {
			if tail := beyond(math.Abs(u)); u < 0 {
				lower, upper = tail, 1-tail
			} else {
				lower, upper = 1-tail, tail
			}
			return lower, upper
		},
		quantile: func(p float64) float64 { return math.Copysign(inverse(min(p, 1-p)), p-0.5) },
	}
}

func student(nu float64) noise {
	top, _ := math.Lgamma((nu + 1) / 2)
	bottom, _ := math.Lgamma(nu / 2)
	peak := top - bottom - math.Log(nu*math.Pi)/2
	return symmetric(
		func(u float64) float64 { return peak - (nu+1)/2*math.Log1p(u*u/nu) },
		func(u float64) float64 { both, _ := special.BetaTails(nu/2, 0.5, nu/(nu+u*u)); return both / 2 },
		func(p float64) float64 { return -regress.StudentQuantile(nu, p) }, nu < 10)
}

// logIf returns a log density where it holds, and otherwise that of 0.
func logIf(holds bool, log float64) float64 {
	if holds {
		return log
	}
	return math.Inf(-1)
}

var noises = map[string]noise{
	"normal":   fromLaw(polygon.Normal{}, 1),
	"logistic": fromLaw(polygon.Logistic{}, 1),
	"gumbel":   fromLaw(polygon.Extreme{}, -1), // of a greatest value
	"uniform": {
		logPDF:   func(u float64) float64 { return logIf(0 <= u && u <= 1, 0) },
		tails:    func(u float64) (lower, upper float64) { return min(max(u, 0), 1), min(max(1-u, 0), 1) },
		quantile: func(p float64) float64 { return p },
	},
	"exponential": {
		logPDF:   func(u float64) float64 { return logIf(u >= 0, -u) },
		tails:    func(u float64) (lower, upper float64) { return -math.Expm1(-max(u, 0)), math.Exp(-max(u, 0)) },
		quantile: func(p float64) float64 { return -math.Log1p(-p) },
	},
	"laplace": symmetric(
		func(u float64) float64 { return -math.Abs(u) - math.Ln2 },
		func(u float64) float64 { return math.Exp(-u) / 2 },
		func(p float64) float64 { return -math.Log(2 * p) }, false),
	"cauchy": symmetric(
		func(u float64) float64 { return -math.Log(math.Pi * (1 + u*u)) },
		func(u float64) float64 { return math.Atan(1/u) / math.Pi },
		func(p float64) float64 { return 1 / math.Tan(math.Pi*p) }, true),
}
