package lifereg

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
)

// θ holds the parameters, and then γ and τ.

func (s *sample) hasShape() bool { return s.paper == "weibull" && !s.fixed }

func (s *sample) names() []string {
	names := s.design.Coefficients()
	if !s.fixed {
		names = append(names, "sigma")
	}
	if s.hasShape() {
		names = append(names, "shape")
	}
	return names
}

// natural returns the end of a θ, which is γ and τ.
func (d *density) natural(theta []float64) []float64 { return theta[len(theta)-d.basis.Width-1:] }

// report fills in the start of a θ from its end.
func (d *density) report(theta []float64) {
	q := d.basis.Width
	beta, natural := theta[:q], d.natural(theta)
	clear(beta)
	for j, back := range d.basis.Back {
		floats.AddScaled(beta, natural[j]/natural[q], back)
	}
	beta[0] += d.centre
	rest := beta
	if !d.fixed {
		rest = append(rest, 1/natural[q])
	}
	if d.hasShape() {
		theta[len(rest)] = natural[q]
	}
}

// location returns xβ and σ in an exact row, or after those in a new one.
func (d *density) location(theta []float64, row int) (location, sigma float64) {
	q, index := d.basis.Width, 0 // all rows are alike, unless one is named
	if row < len(d.times) {
		index = d.rows[row].index
	} else if d.fresh > 0 {
		index = d.first + row - len(d.times)
	}
	natural := d.natural(theta)
	return d.offset(index) + floats.Dot(d.basis.Row(index), natural[:q])/natural[q], 1 / natural[q]
}

// contract returns the density as the engines take it.
func (d *density) contract(options core.Options) *core.Density {
	from, given := options.Numbers["from"]
	start := math.Inf(-1)
	if given {
		start = d.scaled(from)
	}
	names, survival := d.names(), options.Texts["curve"] == "survival"
	d.width = len(names) + d.basis.Width + 1
	c := &core.Density{
		Names: names, Width: d.width, Title: d.title(), Paper: d.paper, Landmarks: core.Landmarks{Scale: "sigma"}, Dim: d.dim(), Starts: make([]float64, d.dim()),
		Y: d.times, Freq: d.freq, Censored: len(d.rows) - len(d.times), Identical: d.design.Names == nil && d.design.Offset == nil, New: d.fresh,
		Evaluate: d.evaluate, HasJacobian: true,
		Quantile: core.EachRow(func(theta []float64, row int, u float64) float64 {
			location, sigma := d.location(theta, row)
			return d.time(location, sigma, start, u)
		}),
		CDF: core.EachRow(func(theta []float64, row int, t float64) float64 {
			location, sigma := d.location(theta, row)
			lasting := d.LogTail((max(d.scaled(t), start)-location)/sigma, true) - d.LogTail((start-location)/sigma, true)
			if d.scaled(t) <= start {
				lasting = 0
			} else if math.IsNaN(lasting) { // none lasts to the start
				lasting = math.Inf(-1)
			}
			if survival {
				return math.Exp(lasting)
			}
			return -math.Expm1(lasting)
		}),
	}
	c.Complete = d.setScale(options.Norm())
	c.Extend = func(_ context.Context, request core.Request, plan *core.Plan) error {
		retitle(plan, survival)
		if !d.linear && d.design.Names != nil {
			plan.Tables = slices.Insert(plan.Tables, 1, d.timeRatios())
		}
		if given {
			censor.Conditional(plan, from)
		}
		if request.Evidence && !c.Complete {
			d.schwarz(plan)
		}
		return nil
	}
	return c
}

func (s *sample) title() string {
	switch {
	case s.linear:
		return "Coefficients of the mean time, and the standard deviation about it (sigma)"
	case s.fixed:
		return "Coefficients of the log of the mean life"
	case s.hasShape():
		return "Coefficients of the log of the Weibull scale, and the shape, which is 1/sigma"
	}
	return "Coefficients of the log of the median life, and the spread of log life (sigma)"
}

// retitle gives the tables the words of lifetimes.
func retitle(plan *core.Plan, survival bool) {
	for i := range plan.Tables {
		switch t := &plan.Tables[i]; {
		case t.Kind == core.CDFTable && survival:
			t.Name, t.Kind = "survival", core.SurvivalTable
			t.Title, t.Axes = "Share that last beyond the given time", [2]string{"time", "share that last"}
		case t.Kind == core.CDFTable:
			t.Title, t.Axes = "Share that have failed by the given time", [2]string{"time", "share failed"}
		case t.Kind == core.QuantileTable:
			t.Title = "Quantiles: the time by which the given share have failed"
		case t.Kind == core.PredictionTable:
			t.Title = "Prediction of the life of one new unit"
		}
	}
}

func (d *density) timeRatios() core.Table {
	firstSlope := d.basis.Width - len(d.design.Names)
	return core.Table{
		Name: "time_ratios", Kind: core.PlainTable, Title: "Time ratios: what one unit of a term multiplies the life by", Axes: [2]string{1: "time ratio"},
		Key: core.Column{Name: "name", Texts: d.design.Names}, Shape: core.Point,
		Reader: core.EachDraw(func(theta []float64, _ *rand.Rand, ratios []float64) {
			for j := range ratios {
				ratios[j] = math.Exp(theta[firstSlope+j])
			}
		}),
	}
}
