package lifereg

import (
	"math"

	"github.com/fidhost/fidhost/core/polygon"
)

// family is the law of Z, and how it is joined to the time.
type family struct {
	polygon.Law
	paper  string
	linear bool // the model is of T itself
	fixed  bool // σ is 1
}

var families = map[string]family{
	"weibull":     {Law: polygon.Extreme{}, paper: "weibull"},
	"exponential": {Law: polygon.Extreme{}, paper: "weibull", fixed: true},
	"lognormal":   {Law: polygon.Normal{}, paper: "lognormal"},
	"loglogistic": {Law: polygon.Logistic{}, paper: "loglogistic"},
	"normal":      {Law: polygon.Normal{}, paper: "normal", linear: true},
}

// time is G(u, θ) for a unit whose xβ is location, and that has lasted beyond entry on the linear scale.
func (f family) time(location, sigma, entry, u float64) float64 {
	y := max(location+sigma*f.Quantile(math.Log1p(-u)+f.LogTail((entry-location)/sigma, true), true), entry)
	if f.linear {
		return y
	}
	return math.Exp(y)
}

// scaled takes a time to the scale on which the model is linear.
func (f family) scaled(t float64) float64 {
	if f.linear {
		return t
	}
	return math.Log(max(t, 0))
}

// link names the function that scaled is.
func (f family) link() string {
	if f.linear {
		return ""
	}
	return "log"
}
