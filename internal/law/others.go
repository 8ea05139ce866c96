package law

import "math"

// The laws that only an equation's noise has.
type (
	// Gumbel is that of a greatest value: the mirror image of [Extreme].
	Gumbel struct{}
	// Uniform is even from 0 to 1.
	Uniform struct{}
	// Exponential has mean 1.
	Exponential struct{}
	// Laplace is an exponential with a random sign.
	Laplace struct{}
)

// LogPDF implements [Law].
func (Gumbel) LogPDF(z float64) float64 { return Extreme{}.LogPDF(-z) }

// LogTail implements [Law].
func (Gumbel) LogTail(z float64, upper bool) float64 { return Extreme{}.LogTail(-z, !upper) }

// Quantile implements [Law].
func (Gumbel) Quantile(logTail float64, upper bool) float64 {
	return -Extreme{}.Quantile(logTail, !upper)
}

// LogPDF implements [Law].
func (Uniform) LogPDF(z float64) float64 {
	if 0 <= z && z <= 1 {
		return 0
	}
	return math.Inf(-1)
}

// LogTail implements [Law].
func (Uniform) LogTail(z float64, upper bool) float64 {
	if upper {
		z = 1 - z
	}
	return math.Log(min(max(z, 0), 1))
}

// Quantile implements [Law].
func (Uniform) Quantile(logTail float64, upper bool) float64 {
	if upper {
		return -math.Expm1(logTail)
	}
	return math.Exp(logTail)
}

// LogPDF implements [Law].
func (Exponential) LogPDF(z float64) float64 {
	if z >= 0 {
		return -z
	}
	return math.Inf(-1)
}

// LogTail implements [Law].
func (Exponential) LogTail(z float64, upper bool) float64 {
	if upper {
		return -max(z, 0)
	}
	return logRest(-max(z, 0))
}

// Quantile implements [Law].
func (Exponential) Quantile(logTail float64, upper bool) float64 {
	if upper {
		return -logTail
	}
	return -logRest(logTail)
}

// LogPDF implements [Law].
func (Laplace) LogPDF(z float64) float64 { return -math.Abs(z) - math.Ln2 }

// LogTail implements [Law].
func (Laplace) LogTail(z float64, upper bool) float64 {
	if z = Mirrored(z, upper); z > 0 {
		return logRest(-z - math.Ln2)
	}
	return z - math.Ln2
}

// Quantile implements [Law].
func (Laplace) Quantile(logTail float64, upper bool) float64 {
	if logTail > -math.Ln2 {
		logTail, upper = logRest(logTail), !upper
	}
	return Mirrored(logTail+math.Ln2, upper)
}
