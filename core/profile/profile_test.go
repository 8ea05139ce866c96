package profile

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
)

type poisson struct{}

func (poisson) CDF(x, rate float64) float64    { return special.PoissonCDF(x, rate) }
func (poisson) Inverse(x, u float64) float64   { return special.GammaUpperQuantile(x+1, u) }
func (poisson) LogPMF(x, rate float64) float64 { return special.PoissonLogPMF(x, rate) }

func profileOf(t *testing.T, x, freq []float64) *Profile {
	t.Helper()
	laws := slices.Repeat(core.Laws{poisson{}}, len(x))
	p, err := New(t.Context(), &core.Counts{Parameter: "rate", Max: math.Inf(1), X: x, Freq: freq, Raw: x, Pooled: stat.Mean(x, freq), Monotone: laws}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// bestByEM returns the greatest log likelihood over an even grid, where the rates up to t have a
// given share of the mass. With a share of NaN they may have any.
func bestByEM(x, freq []float64, t, share float64) (log float64) {
	rates := slices.Concat(floats.Span(make([]float64, 30), 1e-9, t), floats.Span(make([]float64, 60), t, 20))
	columns, mass, z := make([][]float64, len(rates)), slices.Repeat([]float64{1}, len(rates)), make([]float64, len(x))
	for k, rate := range rates {
		for _, x := range x {
			columns[k] = append(columns[k], math.Exp(special.PoissonLogPMF(x, rate)))
		}
	}
	for range 10_000 {
		if floats.Scale(1/floats.Sum(mass), mass); !math.IsNaN(share) {
			floats.Scale(share/floats.Sum(mass[:30]), mass[:30])
			floats.Scale((1-share)/floats.Sum(mass[30:]), mass[30:])
		}
		clear(z)
		for k, column := range columns {
			floats.AddScaled(z, mass[k], column)
		}
		log = 0
		for j, w := range freq {
			log, z[j] = log+w*math.Log(z[j]), w/z[j]
		}
		for k, column := range columns {
			mass[k] = max(mass[k]*floats.Dot(column, z), 1e-100)
		}
	}
	return log
}

var twoClasses = [2][]float64{{0, 1, 2, 3, 4, 6, 8, 9, 11, 14}, {12, 20, 17, 9, 6, 3, 5, 6, 4, 2}}

func TestTheDevianceAtEachLimitIsTheCut(t *testing.T) {
	const cut = 5
	x, freq := twoClasses[0], twoClasses[1]
	for _, at := range []float64{3, 6} {
		limits, err := profileOf(t, x, freq).CDF(t.Context(), at, []float64{cut})
		if err != nil {
			t.Fatal(err)
		}
		for _, limit := range []float64{limits[0].Lower, limits[0].Upper} {
			if deviance := 2 * (bestByEM(x, freq, at, math.NaN()) - bestByEM(x, freq, at, limit)); math.Abs(deviance-cut) > 0.15 {
				t.Errorf("F(%g) = %.4f has the deviance %.3f by EM", at, limit, deviance)
			}
		}
	}
}

func TestAQuantileInvertsTheLimitsOfF(t *testing.T) {
	p, cuts := profileOf(t, twoClasses[0], twoClasses[1]), []float64{5}
	quantile, err := p.Quantile(t.Context(), 0.8, cuts)
	if err != nil {
		t.Fatal(err)
	}
	atLower, _ := p.CDF(t.Context(), quantile[0].Lower, cuts)
	atUpper, _ := p.CDF(t.Context(), quantile[0].Upper, cuts)
	if math.Abs(atLower[0].Upper-0.8) > 0.005 || math.Abs(atUpper[0].Lower-0.8) > 0.005 {
		t.Errorf("the quantile is in %v, where F is in %v and %v", quantile, atLower, atUpper)
	}
}

// Counts thousands of standard errors apart need windows. They are then as good as the rates, and
// the number below t is binomial.
func TestWithLittleNoiseTheLimitsAreBinomial(t *testing.T) {
	x := floats.Span(make([]float64, 40), 1e6, 40e6)
	p := profileOf(t, x, slices.Repeat([]float64{1}, len(x)))
	limits, err := p.CDF(t.Context(), 10.5e6, []float64{4})
	if err != nil || p.ruler.length() <= windowSteps {
		t.Fatalf("the ruler has %d steps: %v", p.ruler.length(), err)
	}
	for _, q := range []float64{limits[0].Lower, limits[0].Upper} {
		if deviance := 2 * (10*math.Log(0.25/q) + 30*math.Log(0.75/(1-q))); math.Abs(deviance-4) > 0.02 {
			t.Errorf("the limit %.4f has the binomial deviance %.3f", q, deviance)
		}
	}
}

func TestMoments(t *testing.T) {
	for name, c := range map[string]struct {
		pmf      func(x float64) float64
		mean, sd float64
	}{
		"all alike": {func(x float64) float64 { return math.Exp(special.PoissonLogPMF(x, 6)) }, 6, 0},
		"two atoms": {func(x float64) float64 {
			return (math.Exp(special.PoissonLogPMF(x, 2)) + math.Exp(special.PoissonLogPMF(x, 12))) / 2
		}, 7, 5},
	} {
		var x, freq []float64
		for count := 0.0; count < 40; count++ {
			if units := math.Round(5000 * c.pmf(count)); units > 0 {
				x, freq = append(x, count), append(freq, units)
			}
		}
		m, err := profileOf(t, x, freq).Moments(t.Context(), []float64{4})
		if err != nil {
			t.Fatal(err)
		}
		// With so many units the mean's limits are those of the counts' own mean.
		margin, mean, sd := 2*stat.StdDev(x, freq)/math.Sqrt(5000), m.Mean.Limits[0], m.SD.Limits[0]
		if math.Abs(mean.Lower-(c.mean-margin)) > margin/5 || math.Abs(mean.Upper-(c.mean+margin)) > margin/5 {
			t.Errorf("%s: the mean is in %v, want %g ± %.3f", name, mean, c.mean, margin)
		}
		if sd.Lower > c.sd || sd.Upper < c.sd || sd.Upper-sd.Lower > 0.7 {
			t.Errorf("%s: the sd is in %v, want close around %g", name, sd, c.sd)
		}
	}
}

// With no noise the greatest deviance over t is the statistic of Berk and Jones.
func TestTheBandCutHoldsOnUniformSamples(t *testing.T) {
	const samples = 2000
	rng := core.Seed{1}.Rand()
	for _, n := range []int{10, 300} {
		cut, misses, u := (&Profile{units: float64(n)}).BandCut(0.95), 0.0, make([]float64, n)
		for range samples {
			for i := range u {
				u[i] = rng.Float64()
			}
			slices.Sort(u)
			worst := 0.0
			for i, q := range u {
				for _, k := range []int{i, i + 1} {
					share := float64(k) / float64(n)
					worst = max(worst, 2*float64(n)*stat.KullbackLeibler([]float64{share, 1 - share}, []float64{q, 1 - q}))
				}
			}
			if worst > cut {
				misses++
			}
		}
		if rate := misses / samples; rate > 0.07 || rate < 0.02 {
			t.Errorf("n = %d: the band misses %.3f of the samples", n, rate)
		}
	}
}
