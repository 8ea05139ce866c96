package cauchyreg

import (
	"math"
)

// cauchy is the standard Cauchy distribution.
type cauchy struct{}

func (cauchy) LogPDF(u float64) float64   { return -math.Log(math.Pi * (1 + u*u)) }
func (cauchy) CDF(u float64) float64      { return math.Atan2(1, -u) / math.Pi }
func (cauchy) Quantile(p float64) float64 { return -1 / math.Tan(math.Pi*p) }
func (cauchy) Tail() float64              { return 1 }
