package engine

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
)

type binomial float64 // its trials

func (m binomial) CDF(x, p float64) float64    { return special.BinomialCDF(x, float64(m), p) }
func (m binomial) LogPMF(x, p float64) float64 { return special.BinomialLogPMF(x, float64(m), p) }
func (m binomial) Inverse(x, u float64) float64 {
	return special.BetaUpperQuantile(x+1, float64(m)-x, u)
}

// counts returns binomial counts of one size, from pairs of count and frequency.
func counts(trials float64, pairs ...float64) *core.Counts {
	c, laws := &core.Counts{Parameter: "p", Min: 0, Max: 1}, core.Laws{}
	var successes, units float64
	for pair := range slices.Chunk(pairs, 2) {
		c.X, c.Freq, c.Raw = append(c.X, pair[0]), append(c.Freq, pair[1]), append(c.Raw, pair[0]/trials)
		laws, successes, units = append(laws, binomial(trials)), successes+pair[0]*pair[1], units+pair[1]
	}
	c.Monotone, c.Pooled = laws, (successes+0.5)/(units*trials+1)
	return c
}

// shared asks for one p, common to the units.
func shared(c *core.Counts) *core.Counts {
	laws := c.Monotone.(core.Laws)
	units, _ := totals(c)
	laws = append(laws, laws[0].(binomial)*binomial(units))
	c.Monotone, c.Common = laws, true
	return c
}

func plan(t *testing.T, c *core.Counts, request core.Request) (core.Plan, error) {
	t.Helper()
	solver, err := For(core.Problem{Counts: c})
	if err != nil {
		t.Fatal(err)
	}
	return solver.Plan(t.Context(), request)
}

// halfCorrected is the 50-50 mixture of Beta(x, m-x+1) and Beta(x+1, m-x).
func halfCorrected(x, m, p float64) float64 {
	lower, upper := 1.0, 0.0
	if x > 0 {
		lower = distuv.Beta{Alpha: x, Beta: m - x + 1}.CDF(p)
	}
	if x < m {
		upper = distuv.Beta{Alpha: x + 1, Beta: m - x}.CDF(p)
	}
	return (lower + upper) / 2
}

func TestCommonMatchesTheClosedForm(t *testing.T) {
	const m, n = 20, 40_000
	for _, x := range []float64{0, 3, 19, 20} {
		c := shared(counts(m, x, 1))
		p, err := plan(t, c, core.Request{Level: 0.9})
		if err != nil {
			t.Fatal(err)
		}
		known := core.Data{Columns: p.Tables[0].Known}
		for name, want := range map[string]float64{"lower": 0.05, "estimate": 0.5, "upper": 0.95} {
			theta := known.Numbers(name)[0]
			atAnEnd := x == 0 && want <= 0.5 && theta == 0 || x == m && want >= 0.5 && theta == 1
			if got := halfCorrected(x, m, theta); !atAnEnd && math.Abs(got-want) > 1e-10 {
				t.Errorf("x = %g: %s = %g, where the distribution has %g", x, name, theta, got)
			}
		}
		// The conservative limits are Clopper and Pearson's.
		if upper := known.Numbers("upper_conservative")[0]; x < m && math.Abs(distuv.Binomial{N: m, P: upper}.CDF(x)-0.05) > 1e-10 {
			t.Errorf("x = %g: upper_conservative = %g", x, upper)
		}
		if lower := known.Numbers("lower_conservative")[0]; x > 0 && math.Abs(distuv.Binomial{N: m, P: lower}.CDF(x-1)-0.95) > 1e-10 {
			t.Errorf("x = %g: lower_conservative = %g", x, lower)
		}

		chain, err := p.Gibbs.Start(t.Context(), core.Seed{1}, 0)
		draws := make([]float64, n)
		if err := errors.Join(err, chain.Advance(t.Context(), 1, draws)); err != nil {
			t.Fatal(err)
		}
		slices.Sort(draws)
		for theta := 0.01; theta < 1; theta += 0.02 {
			below, _ := slices.BinarySearch(draws, theta)
			if got, want := float64(below)/n, halfCorrected(x, m, theta); math.Abs(got-want) > math.Sqrt(math.Log(2e6)/(2*n)) {
				t.Errorf("x = %g: %.4f of the draws are below %.2f, want %.4f", x, got, theta, want)
			}
		}
	}
}

func TestCommonRefusesACDF(t *testing.T) {
	_, err := plan(t, shared(counts(20, 3, 1)), core.Request{Level: 0.95, At: []float64{0.5}})
	if _, ok := errors.AsType[*core.InputError](err); !ok {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestDefaultGrid(t *testing.T) {
	for name, c := range map[string]struct {
		counts *core.Counts
		has    []float64 // values that the grid must hold
		lo, hi float64   // and its limits
	}{
		"the whole range": {counts(10, 0, 5, 5, 5, 10, 5), []float64{0.05, 0.15, 0.3, 0.95}, 0.05, 0.95},
		"a narrow range":  {counts(1e6, 300_000, 3, 310_000, 3), []float64{0.3, 0.303, 0.31}, 0.299, 0.311},
		"rare events":     {counts(1e6, 0, 900, 1, 90, 5, 10), []float64{1e-8, 1e-7, 1.5e-6}, 5e-9, 1e-5},
		"rare failures":   {counts(1000, 1000, 900, 999, 90, 990, 10), []float64{0.99, 0.9985, 0.9999}, 0.98, 0.999995},
		"no events":       {counts(50, 0, 100), []float64{1e-4, 0.01}, 1e-6, 0.05},
	} {
		grid, err := defaultGrid(t.Context(), c.counts)
		if err != nil {
			t.Fatal(err)
		}
		missing := slices.ContainsFunc(c.has, func(x float64) bool { return !slices.Contains(grid, x) })
		if missing || !slices.IsSorted(grid) || len(grid) < 8 || len(grid) > 21 || grid[0] < c.lo || grid[len(grid)-1] > c.hi {
			t.Errorf("%s: got %v, want about 20 points from %g to %g, with %v", name, grid, c.lo, c.hi, c.has)
		}
	}
}

func TestCautions(t *testing.T) {
	for name, c := range map[string]struct {
		counts *core.Counts
		want   string
	}{
		"spread out":          {counts(20, 2, 10, 10, 10, 17, 10), ""},
		"one unit":            {counts(20, 2, 1), ""},
		"exactly binomial":    {counts(4, 0, 100, 1, 400, 2, 600, 3, 400, 4, 100), "dispersion 1.0,"},
		"single trials":       {counts(1, 0, 700, 1, 300), "dispersion 1.0,"},
		"no successes":        {counts(20, 0, 5), "only an upper limit"},
		"one p, rightly":      {shared(counts(4, 0, 100, 1, 400, 2, 600, 3, 400, 4, 100)), ""},
		"one p, wrongly":      {shared(counts(20, 2, 2, 10, 2, 17, 2)), "more than one p can explain"},
		"one p, no successes": {shared(counts(20, 0, 5)), ""},
		"no failures":         {counts(20, 20, 5), "only a lower limit"},
	} {
		p, err := plan(t, c.counts, core.Request{Level: 0.95})
		if got := strings.Join(p.Warnings, "\n"); err != nil || !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: warned %q with error %v, want %q", name, got, err, c.want)
		}
	}
}

func TestAMalformedInverseSetIsAnError(t *testing.T) {
	for want, spoil := range map[string]func(*core.Counts){
		"has no G":               func(c *core.Counts) { c.Monotone = nil },
		"1 frequencies":          func(c *core.Counts) { c.Freq = c.Freq[:1] },
		"not a whole number":     func(c *core.Counts) { c.Freq[0] = 1.5 },
		"one more for their sum": func(c *core.Counts) { c.Common = true },
		"pooled estimate":        func(c *core.Counts) { c.Pooled = 0 },
	} {
		c := counts(5, 1, 1, 2, 1)
		spoil(c)
		if _, err := For(core.Problem{Counts: c}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
