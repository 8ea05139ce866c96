package figure

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/host"
)

// setLives puts the units of a regression on the scale of its line, and takes for y a point of each.
func (l *linear) setLives(scaled func(float64) float64, offset []float64) {
	for i := range l.units {
		u := &l.units[i]
		if u.Left, u.Right, u.Entry = scaled(u.Left), scaled(u.Right), scaled(u.Entry); offset != nil {
			*u = shifted(*u, -offset[i])
		}
		ends := slices.DeleteFunc([]float64{u.Left, u.Right}, func(x float64) bool { return !isFinite(x) })
		if len(ends) == 0 { // the row says nothing
			ends = l.level
		}
		l.y = append(l.y, stat.Mean(ends, nil))
	}
}

func shifted(u censor.Unit, by float64) censor.Unit {
	u.Left, u.Right, u.Entry = u.Left+by, u.Right+by, u.Entry+by
	return u
}

// residualPlot is the probability plot of a regression of lives, each moved to the mean covariates.
func residualPlot(ctx context.Context, r *host.Result) []Figure {
	t, _ := r.Find(core.ParameterTable)
	if t.Paper == "" || r.Draws == nil {
		return nil
	}
	f := Figure{Title: "The data, moved to the mean covariates, against the fitted distribution", serves: []core.TableKind{core.ParameterTable}}
	paper, back := paperOf(r), func(y float64) float64 { return y }
	if paper.log {
		back = math.Exp
	}
	p := paper.panel(valueName(r)+", adjusted", []float64{1})
	var xs, heights []float64
	for i, sample := range r.Samples {
		l, pen := linearOf(r, sample), penOf(i)
		if l.units == nil || l.terms == nil {
			return nil
		}
		moves := floats.SubTo(make([]float64, len(l.y)), l.partial(""), l.y)
		for k, u := range l.units {
			u = shifted(u, moves[k])
			if u.Left, u.Right = back(u.Left), back(u.Right); u.IsLate() {
				u.Entry = back(u.Entry)
			}
			l.units[k] = u
		}
		at, sigmas := span(floats.Min(l.partial("")), floats.Max(l.partial("")), false), r.Draws.Parameter(t.Landmarks.Scale, sample.Label)
		if sigmas == nil {
			sigmas = slices.Repeat([]float64{1}, len(l.level))
		}
		var lower, middle, upper []float64
		for k, y := range at {
			errors := slices.Clone(l.level)
			floats.Scale(-1, errors)
			floats.AddConst(y, errors)
			slices.Sort(floats.DivTo(errors, errors, sigmas))
			quantile := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, errors, nil) }
			at[k], lower, middle, upper = back(y), append(lower, quantile((1-r.Settings.Level)/2)), append(middle, quantile(0.5)), append(upper, quantile((1+r.Settings.Level)/2))
		}
		if at == nil {
			return nil
		}
		settings := r.Settings
		settings.Side = host.Both
		f.sayBand(settings)
		f.add(p, joined(sample.Label, "fitted"), line{at, middle, pen.line(1.4)})
		f.add(p, joined(sample.Label, limitsLabel(settings)), band{at, lower, upper, pen.tint(0.22)})
		if len(r.Samples) == 1 {
			pen.colour = ink
		}
		xs, heights = append(xs, at...), append(heights, f.addPositions(ctx, p, paper, l.units, joined(sample.Label, "data"), pen)...)
	}
	fit(&p.X, 0.02, xs)
	fit(&p.Y, 0.08, heights, paper.heights([]float64{0.1, 0.9}))
	f.panels = []*plot.Plot{p}
	return []Figure{f}
}
