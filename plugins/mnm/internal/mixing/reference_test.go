package mixing

import (
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core/mixture"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
	"github.com/fidhost/fidhost/plugins/mnm/internal/reference"
)

func fitOf(x []float64) *Fit {
	return NewFit(boundary.New(len(x)).Terms(x, slices.Repeat([]float64{1}, len(x))), NewGrid(x, Margin))
}

const tail95 = 0.012660282759551833 // (1 - √0.95)/2

func TestCertifiedAnswers(t *testing.T) {
	reference.Each(t, func(t *testing.T, c reference.Case) {
		fit := fitOf(c.X)
		c.BMin.Check(t, "least B", fit.B)
		if fit.Gap > 1e-10 {
			t.Errorf("the duality gap is %g", fit.Gap)
		}
		each := func(slack float64, f func(r *Region, x float64) float64) (values []float64) {
			region := fit.Region(slack)
			for _, x := range c.X {
				values = append(values, f(region, x))
			}
			return values
		}
		means := func(slack float64, side Side) []float64 {
			return each(slack, func(r *Region, x float64) float64 { return r.Mean(x, side) })
		}
		ends := func(side Side) []float64 {
			return each(c.Threshold-fit.B, func(r *Region, x float64) float64 { return r.End(x, tail95, side) })
		}
		c.FitMean.Check(t, "posterior mean at the fit", each(0, func(r *Region, x float64) (mean float64) {
			for _, a := range r.posterior(x) {
				mean += a.Mass * r.grid.Points[a.Index]
			}
			return mean
		}))
		c.Slack.Lower.Check(t, "least mean within 0.01", means(0.01, Lower))
		c.Slack.Upper.Check(t, "greatest mean within 0.01", means(0.01, Upper))
		c.MeanLower.Check(t, "least mean at the threshold", means(c.Threshold-fit.B, Lower))
		c.MeanUpper.Check(t, "greatest mean at the threshold", means(c.Threshold-fit.B, Upper))
		c.EndLower.Check(t, "lower end", ends(Lower))
		c.EndUpper.Check(t, "upper end", ends(Upper))

		region := fit.Region(c.Threshold - fit.B)
		top := slices.Max(region.grid.Points)
		for k, mean := range region.grid.Points {
			region.c[k] = mean / top
		}
		c.MostPriorMean.Check(t, "greatest mean of G", top*region.Maximise(region.c, func(b mixture.Bounds) bool { return b.Upper-b.Lower < 1e-7 }).Upper)
	})
}
