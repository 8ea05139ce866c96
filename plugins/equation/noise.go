package equation

import (
	"math"

	"github.com/fidhost/fidhost/internal/law"
)

// noise is the law of an equation's random term.
type noise struct {
	law.Law
	heavy bool // its likelihood may have a mode for each cluster of rows
}

func (n noise) quantile(p float64) float64 { return law.At(n.Law, p) }

func student(nu float64) noise { return noise{law.NewStudent(nu), nu < 10} }

var noises = map[string]noise{
	"normal": {Law: law.Normal{}}, "logistic": {Law: law.Logistic{}}, "gumbel": {Law: law.Gumbel{}}, "laplace": {Law: law.Laplace{}},
	"uniform": {Law: law.Uniform{}}, "exponential": {Law: law.Exponential{}}, "cauchy": student(1),
}

// logIf returns a log density where it holds, and otherwise that of 0.
func logIf(holds bool, log float64) float64 {
	if holds {
		return log
	}
	return math.Inf(-1)
}
