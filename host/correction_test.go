package host_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/normal"
	"github.com/fidhost/fidhost/plugins/weibull"
)

// On the log scale a Weibull is of location and scale, as a normal is. The uncorrected density is
// then the likelihood, over the location and the log of the scale.
func TestTheHalfCorrectionAgainstQuadrature(t *testing.T) {
	type law struct{ logPDF, below, above func(z float64) float64 }
	gaussian := law{distuv.UnitNormal.LogProb, distuv.UnitNormal.CDF, func(z float64) float64 { return distuv.UnitNormal.CDF(-z) }}
	extreme := law{
		func(z float64) float64 { return z - math.Exp(z) },
		func(z float64) float64 { return -math.Expm1(-math.Exp(z)) }, func(z float64) float64 { return math.Exp(-math.Exp(z)) },
	}
	exact := []float64{-0.9, -0.2, 0.1, 0.5}
	for _, c := range []struct {
		isWeibull  bool
		end        float64
		correction string
	}{{true, 1, "half"}, {true, -1, "half"}, {true, 1, "none"}, {false, 1, "half"}, {false, -1, "half"}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			model, l, value, options := core.Model(normal.Model{}), gaussian, func(x float64) float64 { return x }, map[string]string{"correction": c.correction}
			if c.isWeibull {
				model, l, value, options["location"] = weibull.Model{}, extreme, math.Exp, "0"
			}
			csv, tail := fmt.Sprintf("left,right,freq\n%v,,6\n", value(c.end)), l.above
			if c.end < 0 {
				csv, tail = fmt.Sprintf("left,right,freq\n,%v,6\n", value(c.end)), l.below
			}
			for _, x := range exact {
				csv += fmt.Sprintf("%v,%[1]v,1\n", value(x))
			}

			logScales, weights := floats.Span(make([]float64, 2000), -2, 5), make([]float64, 2000)
			for i, logScale := range logScales {
				for z := -6.0; z < 6; z += 0.02 { // at the end, which fixes the location
					log := logScale + 6*math.Log(tail(z))
					for _, x := range exact {
						log += l.logPDF(z+(x-c.end)*math.Exp(-logScale)) - logScale
					}
					if c.correction == "half" && tail(z) > 0 {
						log += (l.logPDF(z) - math.Log(tail(z)) - logScale - 0.6*logScale) / 2
					}
					weights[i] += math.Exp(log)
				}
			}

			r := mustFit(t, model, csv, func(s *host.Settings) { s.Options, s.KeepDraws, s.ESS = options, true, 20_000 })
			var got []float64
			for _, draws := range r.Draws.Columns {
				for _, x := range draws.Numbers {
					if sign, ok := map[string]float64{"sd": 1, "shape": -1}[draws.Name]; ok {
						got = append(got, sign*math.Log(x))
					}
				}
			}
			drawtest.Follows(t, "log scale", got, func(p float64) float64 { return stat.Quantile(p, stat.Empirical, logScales, weights) })
		})
	}
}

func TestATestThatEndsAtAFailureIsNotCorrected(t *testing.T) {
	const csv = "time,status\n34,1\n51,1\n60,0\n88,1\n88,0\n"
	none := mustFit(t, gamma.Model{}, csv, func(s *host.Settings) { s.Options = map[string]string{"correction": "none"} })
	if got, want := column(t, mustFit(t, gamma.Model{}, csv, nil), "parameters", "upper"), column(t, none, "parameters", "upper"); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTwoCloseValuesAndAFarCensoredOne(t *testing.T) {
	for _, model := range []core.Model{normal.Model{}, gamma.Model{}, weibull.Model{}} {
		for _, censored := range []string{"9,Inf", "-Inf,1"} {
			r := mustFit(t, model, "left,right,freq\n5,5,1\n5.0001,5.0001,1\n"+censored+",18\n", func(s *host.Settings) {
				if s.Quantiles = []float64{0.5}; model == (weibull.Model{}) {
					s.Options = map[string]string{"location": "0"}
				}
			})
			if median := column(t, r, "quantiles", "estimate")[0]; median > 1 && median < 9 {
				t.Errorf("%T: nine tenths of the values are in %s, and the median is %v", model, censored, median)
			}
		}
	}
}
