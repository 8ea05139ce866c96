package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// mostPanels is how many parameters get a panel each.
const mostPanels = 9

// densities draws each parameter's fiducial density, with its interval shaded.
func densities(r *host.Result) []Figure {
	t, ok := r.Find(core.ParameterTable)
	if !ok || r.Draws == nil || len(r.Samples) > mostOverlaid {
		return nil
	}
	names := distinct(t.Texts("name"))
	f := Figure{Title: "Fiducial density of each parameter", table: t.Name}
	for _, name := range names {
		f.densityPanel(r, where(t, func(i int) bool { return t.Texts("name")[i] == name }), name)
	}
	if len(f.panels) == 0 || len(names) > mostPanels {
		return nil
	}
	key := pen{colour: grey}
	if t.Texts("group") == nil {
		key = penOf(0)
	}
	f.explain(limitsLabel(r.Settings), band{fill: key.tint(0.22)})
	f.say("Each curve shows how well the data support each value of a parameter. The shaded part lies within its %s.", limitsLabel(r.Settings))
	return []Figure{f}
}

func (f *Figure) densityPanel(r *host.Result, t host.Table, name string) {
	all, samples := seriesOf(t), [][]float64(nil)
	var ends []float64
	for _, s := range all {
		draws := slices.DeleteFunc(slices.Sorted(slices.Values(r.Draws.Parameter(name, s.label))), func(x float64) bool { return !isFinite(x) })
		if samples = append(samples, draws); len(draws) == 0 {
			return
		}
		ends = append(ends, stat.Quantile(0.004, stat.Empirical, draws, nil), stat.Quantile(0.996, stat.Empirical, draws, nil))
	}
	p, scale := newPanel(name, "density"), func(x float64) float64 { return x }
	byRatios := slices.Min(ends) > 0 && slices.Max(ends) > 100*slices.Min(ends)
	if byRatios {
		setLog(&p.X)
		p.Y.Label.Text, scale = "density of the logarithm", math.Log
	}
	fit(&p.X, 0.03, ends)

	x, top := span(p.X.Min, p.X.Max, byRatios), 0.0
	for i, s := range all {
		density := kernelDensity(samples[i], scale)
		inside := span(max(s.Numbers("lower")[0], p.X.Min), min(s.Numbers("upper")[0], p.X.Max), byRatios)
		p.Add(band{inside, make([]float64, len(inside)), density(inside), penOf(i).tint(0.22)})
		f.add(p, cmp.Or(s.label, "density"), line{x, density(x), penOf(i).line(1.4)})
		top = max(top, floats.Max(append(density(x), 0)))
	}
	fit(&p.Y, 0, []float64{0, 1.05 * top})
	f.panels = append(f.panels, p)
}

// kernelDensity smooths sorted draws on a scale, with Silverman's bandwidth. The kernels are
// reflected at the ends of the draws, so that a density need not fall at a boundary.
func kernelDensity(sorted []float64, scale func(float64) float64) func([]float64) []float64 {
	var draws []float64
	for _, i := range evenly(len(sorted), 4000) {
		if x := scale(sorted[i]); isFinite(x) {
			draws = append(draws, x)
		}
	}
	n, first, last := float64(len(draws)), draws[0], draws[len(draws)-1]
	width := 1.1 * math.Pow(n, -0.2) * (draws[len(draws)*3/4] - draws[len(draws)/4]) / 1.34
	if width == 0 { // over half the draws are one value
		width = max((last-first)/50, 1e-3*math.Abs(first), 1e-300)
	}
	return func(points []float64) []float64 {
		heights := make([]float64, len(points))
		for i, point := range points {
			x := scale(point)
			for _, from := range []float64{x, 2*first - x, 2*last - x} {
				for _, draw := range draws {
					if z := (from - draw) / width; math.Abs(z) < 5 && first <= x && x <= last {
						heights[i] += math.Exp(-z*z/2) / (n * width * math.Sqrt(2*math.Pi))
					}
				}
			}
		}
		return heights
	}
}
