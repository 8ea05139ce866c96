package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/host"
)

// linear is a regression's linear predictor, and its data on that scale, less any offset.
type linear struct {
	y     []float64
	level []float64 // the draws of the predictor with every term at its mean
	terms []term

	response string                // what the vertical axis shows
	shown    func(float64) float64 // takes a value to that axis
	units    []censor.Unit         // on the scale of y, if the values may be censored
}

type term struct {
	name         string
	x, draws     []float64
	mean, median float64 // of those
}

func median(values []float64) float64 {
	return stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
}

// linearOf returns that of a group, or an empty one if the model declares none.
func linearOf(r *host.Result, sample host.Sample) (l linear) {
	declared := sample.Regression
	if declared == nil {
		return linear{}
	}
	rows := regress.NewRows(sample.Data)
	design, offset, err := rows.Code(declared.Schema)
	if err != nil {
		return linear{}
	}
	names := declared.Coefficients
	if design.Intercept {
		l.level, names = slices.Clone(r.Draws.Parameter(names[0], sample.Label)), names[1:]
	}
	for k, name := range names {
		draws := r.Draws.Parameter(name, sample.Label)
		if len(l.level) == 0 {
			l.level = make([]float64, len(draws))
		}
		if len(draws) > 0 && len(draws) == len(l.level) {
			t := term{design.Names[k], design.Columns[k], draws, stat.Mean(design.Columns[k], sample.Freq), median(draws)}
			floats.AddScaled(l.level, t.mean, draws)
			l.terms = append(l.terms, t)
		}
	}
	link, inverse := linkOf(declared)
	if l.units, l.shown = unitsOf(sample.Data), func(y float64) float64 { return y }; len(l.level) == 0 {
		return linear{}
	} else if l.units != nil {
		l.response = strings.TrimSpace(declared.Link + " " + valueName(r))
		l.setLives(link, offset)
		return l
	}
	y, err := rows.Response(declared.Schema, sample.Columns[0].Numbers)
	if err != nil {
		return linear{}
	}
	l.response, l.shown = cmp.Or(declared.Schema.Response.Name, r.Data.Columns[sample.Columns[0].Name]), inverse
	if l.y = apply(link, y); offset != nil {
		floats.Sub(l.y, offset)
	}
	return l
}

// linkOf returns a regression's link, and its inverse.
func linkOf(r *core.Regression) (link, inverse func(float64) float64) {
	forth, ok := formula.Unary(r.Link)
	if !ok {
		return func(y float64) float64 { return y }, func(y float64) float64 { return y }
	}
	back, _ := formula.Unary(forth.Inverse)
	return func(y float64) float64 { return forth.At(min(max(y, back.Least), back.Greatest)) }, back.At
}

func apply(f func(float64) float64, values []float64) (applied []float64) {
	for _, x := range values {
		applied = append(applied, f(x))
	}
	return applied
}

// partial returns the response, less the fitted effects of all terms but one.
func (l linear) partial(name string) []float64 {
	y := slices.Clone(l.y)
	for _, t := range l.terms {
		if t.name != name {
			floats.AddScaled(y, -t.median, t.x)
			floats.AddConst(t.median*t.mean, y)
		}
	}
	return y
}

// along returns the line's median and limits at some values of a term.
func (l linear) along(t term, at []float64, s host.Settings) (lower, middle, upper []float64) {
	below, above := (1-s.Level)/2, (1+s.Level)/2
	heights := make([]float64, len(l.level))
	for _, x := range at {
		slices.Sort(floats.AddScaledTo(heights, l.level, x-t.mean, t.draws))
		quantile := func(p float64) float64 { return l.shown(stat.Quantile(p, stat.Empirical, heights, nil)) }
		lower, middle, upper = append(lower, quantile(below)), append(middle, quantile(0.5)), append(upper, quantile(above))
	}
	return lower, middle, upper
}

// regression draws the line against each of the strongest terms, with the others at their means.
func regression(r *host.Result) []Figure {
	const most = 6
	var fits []linear
	for i := 0; i < len(r.Samples) && r.Draws != nil; i++ {
		fits = append(fits, linearOf(r, r.Samples[i]))
	}
	if len(fits) == 0 || fits[0].y == nil {
		return nil
	}
	// A factor's terms have no values between 0 and 1 through which to draw a line.
	terms := slices.DeleteFunc(slices.Clone(fits[0].terms), func(t term) bool {
		return !slices.ContainsFunc(t.x, func(x float64) bool { return x != 0 && x != 1 })
	})
	if len(terms) == 0 {
		return nil
	}
	strength := func(t term) float64 { return math.Abs(t.median) * stat.StdDev(t.x, nil) }
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(strength(b), strength(a)) })

	f, response := Figure{Title: "The fitted line", serves: []core.TableKind{core.ParameterTable, core.PredictionTable}}, fits[0].response
	if len(fits[0].terms) > 1 {
		f.Title, response = "The fitted line against each covariate, with the others at their means", response+", adjusted"
	}
	for _, t := range terms[:min(len(terms), most)] {
		f.regressionPanel(r, fits, t.name, response)
	}
	return []Figure{f}
}

func (f *Figure) regressionPanel(r *host.Result, fits []linear, name, response string) {
	p, settings := newPanel(name, response), r.Settings
	settings.Side = host.Both
	f.sayBand(settings)
	f.say("It is for the line, and not for new values. The dots are the data.")
	var xs, ys []float64
	for i, l := range fits {
		k := slices.IndexFunc(l.terms, func(t term) bool { return t.name == name })
		if k < 0 {
			continue
		}
		t, pen, group := l.terms[k], penOf(i), r.Samples[i].Label
		at := span(slices.Min(t.x), slices.Max(t.x), false)
		lower, middle, upper := l.along(t, at, settings)
		kept := evenly(len(t.x), 2000)
		points := host.Table{Columns: []core.Column{{Name: "x", Numbers: t.x}, {Name: "y", Numbers: apply(l.shown, l.partial(name))}}}.Pick(kept)
		xs, ys = append(xs, at...), slices.Concat(ys, lower, upper, withoutOutliers(points.Numbers("y")))

		f.add(p, joined(group, "fitted"), line{at, middle, pen.line(1.4)})
		f.add(p, joined(group, limitsLabel(settings)), band{at, lower, upper, pen.tint(0.22)})
		if len(fits) == 1 {
			pen.colour = ink
		}
		for _, censored := range []bool{false, true} {
			some := where(points, func(i int) bool { return censored == (l.units != nil && !l.units[kept[i]].IsExact()) })
			if label, shape := "data", draw.GlyphDrawer(draw.CircleGlyph{}); some.Len() > 0 {
				if censored {
					label, shape = "censored", draw.RingGlyph{}
					f.say("A ring is a censored value.")
				}
				f.add(p, joined(group, label), dots{some.Numbers("x"), some.Numbers("y"), glyph(pen.tint(0.75), shape, 2*points.Len())})
			}
		}
		if len(withoutOutliers(points.Numbers("y"))) < points.Len() {
			f.say("A triangle is a value beyond the edge.")
			f.explain("off the scale", dots{style: draw.GlyphStyle{Color: ink, Shape: draw.TriangleGlyph{}, Radius: 3}})
		}
	}
	fit(&p.X, 0.02, xs)
	fit(&p.Y, 0.04, ys)
	f.panels = append(f.panels, p)
}

// withoutOutliers leaves out the values that would flatten all the others.
func withoutOutliers(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	lo, hi := sorted[len(sorted)/10], sorted[len(sorted)-1-len(sorted)/10]
	return slices.DeleteFunc(sorted, func(x float64) bool { return x < lo-1.5*(hi-lo) || x > hi+1.5*(hi-lo) })
}
