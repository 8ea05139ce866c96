package law

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/special"
)

// Student is the t distribution. It is Cauchy's with one degree of freedom, and the normal with
// infinitely many.
type Student struct{ nu, logPeak float64 }

// NewStudent returns that with ν degrees of freedom.
func NewStudent(nu float64) Student {
	above, _ := math.Lgamma((nu + 1) / 2)
	below, _ := math.Lgamma(nu / 2)
	return Student{nu, above - below - math.Log(nu*math.Pi)/2}
}

// LogPDF implements [Law].
func (s Student) LogPDF(z float64) float64 {
	switch {
	case s.nu == 1:
		return -math.Log(math.Pi * (1 + z*z))
	case math.IsInf(s.nu, 1):
		return Normal{}.LogPDF(z)
	}
	return s.logPeak - (s.nu+1)/2*math.Log1p(z*z/s.nu)
}

// LogTail implements [Law].
func (s Student) LogTail(z float64, upper bool) float64 {
	return math.Log(Errors{s}.CDF(Mirrored(z, upper)))
}

// Quantile implements [Law].
func (s Student) Quantile(logTail float64, upper bool) float64 {
	if logTail > -math.Ln2 {
		logTail, upper = logRest(logTail), !upper
	}
	return Mirrored(StudentQuantile(s.nu, math.Exp(logTail)), upper)
}

// Errors is a [Student] in plain probabilities, as the errors of a regression are given.
type Errors struct{ Student }

// NewErrors returns those with ν degrees of freedom.
func NewErrors(nu float64) Errors { return Errors{NewStudent(nu)} }

// Tail returns the degrees of freedom.
func (e Errors) Tail() float64 { return e.nu }

// CDF returns P(Z ≤ z).
func (e Errors) CDF(z float64) float64 {
	switch {
	case e.nu == 1:
		return math.Atan2(1, -z) / math.Pi
	case math.IsInf(e.nu, 1):
		return distuv.UnitNormal.CDF(z)
	}
	both, _ := special.BetaTails(e.nu/2, 0.5, e.nu/(e.nu+z*z))
	if z > 0 {
		return 1 - both/2
	}
	return both / 2
}

// Quantile inverts CDF.
func (e Errors) Quantile(p float64) float64 { return StudentQuantile(e.nu, p) }

// StudentQuantile returns that of the t distribution, for which ν/(ν + T²) is Beta(ν/2, ½).
func StudentQuantile(nu, p float64) float64 {
	both := 2 * min(p, 1-p)
	switch {
	case p == 0.5:
		return 0
	case nu == 1:
		return math.Copysign(1/math.Tan(math.Pi*both/2), p-0.5)
	case math.IsInf(nu, 1):
		return distuv.UnitNormal.Quantile(p)
	case nu > 1e6:
		z := distuv.UnitNormal.Quantile(p)
		return z + (z*z+1)*z/(4*nu)
	}
	return math.Copysign(math.Sqrt(nu*special.BetaUpperQuantile(0.5, nu/2, both)/special.BetaQuantile(nu/2, 0.5, both)), p-0.5)
}
