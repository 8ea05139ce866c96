package mnm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
)

// check is a line of the table of that name.
type check struct {
	name    string
	value   float64
	meaning string
}

func checksTable(checks ...check) core.Table {
	t := core.Table{
		Name: "checks", Kind: core.CheckTable, Aside: true, Title: "Whether the means could all be equal, and how well the model fits", Key: core.Column{Name: "name"},
		Known: []core.Column{{Name: "value"}, {Name: "meaning"}},
	}
	for _, c := range checks {
		t.Key.Texts = append(t.Key.Texts, c.name)
		t.Known[0].Numbers, t.Known[1].Texts = append(t.Known[0].Numbers, c.value), append(t.Known[1].Texts, c.meaning)
	}
	return t
}

func mixtureFits(plausibility float64) check {
	return check{"mixture_fits", plausibility, "plausibility that some normal mixture fits"}
}

// checks tests the model and the simplest hypothesis, and gives the fit's certificate.
func (k empiricalKind) checks(p *pool, null boundary.Null, level, outside, atEdge float64) core.Table {
	if p == nil {
		return checksTable(mixtureFits(math.NaN()))
	}
	// With scores that lie too far apart to be pooled, no B is computed for all of them.
	equal := func(x, se, freq []float64) float64 {
		if !p.whole(k.all) {
			return math.NaN()
		}
		return p.plausibility(null, leastCommon(p.b, x, se, freq))
	}
	scoresEqual := equal(p.values, slices.Repeat([]float64{1}, len(p.values)), p.freq)
	checks := []check{{"all_equal", scoresEqual, "plausibility that all means are equal"}}
	if !k.sameSE() {
		checks[0].value = equal(k.x, k.se, k.data.Freq)
		checks = append(checks, check{"all_equal_in_se", scoresEqual, "plausibility that all mean/se are equal"})
	}
	return checksTable(append(checks,
		mixtureFits(null.Plausibility(p.fit.B)),
		check{"raw_outside", outside, "units whose x is outside their limits"},
		check{"raw_outside_expected", float64(p.units()) * (1 - level) / 2, "about how many to expect, if the limits are right"},
		check{"at_grid_edge", atEdge, "units with a conservative limit that stops at the end of the range searched"},
		check{"least_b", p.fit.B, "minus the log likelihood of the best fit"},
		check{"duality_gap", p.fit.Gap, "the most by which any other fit could be better"},
	)...)
}

// leastCommon returns the least B that one mean μ for all rows gives, by way of the scores
// (x - μ)/se. With equal standard errors that is convex in μ. Otherwise the scores change
// order, so it is scanned before it is searched.
func leastCommon(b boundary.Function, x, se, freq []float64) float64 {
	smallest := floats.Min(se)
	var centre, weight float64
	for i := range x {
		if w := freq[i] * (smallest / se[i]) * (smallest / se[i]); w > 0 {
			weight += w
			centre += (x[i] - centre) * w / weight
		}
	}
	values := make([]float64, len(x))
	at := func(t float64) float64 { // t counts standard errors of the weighted mean
		for i := range x {
			values[i] = (x[i] - centre - t*smallest/math.Sqrt(weight)) / se[i]
		}
		s := tally(values, freq)
		return boundary.Mixture(b.Terms(s.values, s.freq), []float64{0}, []float64{1})
	}

	best, least := 0.0, at(0)
	try := func(t float64) {
		if value := at(t); value < least {
			best, least = t, value
		}
	}
	for t := 1.0; t <= 6; t++ {
		try(-t)
		try(t)
	}
	for step := 0.5; step > 1e-3; step /= 2 {
		from := best
		try(from - step)
		try(from + step)
	}
	return least
}

// outside counts the units whose score lies outside its own limits.
func (s scores) outside(l limits) float64 {
	count := 0.0
	for j, value := range s.values {
		if value < l.lower[j] || value > l.upper[j] {
			count += s.freq[j]
		}
	}
	return count
}

// outside counts the same in a table of units.
func (s *sample) outside(units core.Table) float64 {
	known, count := core.Data{Columns: units.Known}, 0.0
	lower, upper := known.Numbers("lower"), known.Numbers("upper")
	for i, x := range s.x {
		if x < lower[i] || x > upper[i] {
			count += s.data.Freq[i]
		}
	}
	return count
}

// atEdge counts the units with a limit that the grid stopped.
func (p *pool) atEdge(l limits) float64 {
	count := 0.0
	for j, freq := range p.freq {
		if !p.grid.Surrounds(l.lower[j]) || !p.grid.Surrounds(l.upper[j]) {
			count += freq
		}
	}
	return count
}
