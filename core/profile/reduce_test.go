package profile

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
)

type binomial struct{ trials float64 }

func (b binomial) CDF(x, p float64) float64     { return special.BinomialCDF(x, b.trials, p) }
func (b binomial) Inverse(x, u float64) float64 { return special.BetaUpperQuantile(x+1, b.trials-x, u) }
func (b binomial) LogPMF(x, p float64) float64  { return special.BinomialLogPMF(x, b.trials, p) }

// The distributions that attain the limits must have the same deviance over all the rows.
func TestFewerRowsKeepTheDeviance(t *testing.T) {
	const cut = 5
	rng, counts, laws := core.Seed{1}.Rand(), &core.Counts{Max: 1, Pooled: 0.3}, core.Laws{}
	for i := range 20_000 {
		trials, p := float64(5+rng.IntN(400)), rng.Float64()*rng.Float64()*float64(min(i%4, 1))
		laws, counts.X, counts.Freq = append(laws, binomial{trials}), append(counts.X, variate.Binomial(rng, trials, p)), append(counts.Freq, float64(1+i%9))
	}
	counts.Monotone, counts.Raw = laws, counts.X
	p, err := New(t.Context(), counts, 2)
	if err != nil || len(p.counts.X) > 3000 || math.Abs(floats.Sum(p.counts.Freq)/p.units-1) > 1e-9 {
		t.Fatalf("got %d rows, %v", len(p.counts.X), err)
	}
	for _, at := range []float64{0.01, 0.3, 0.8} {
		w, below, _, err := p.splitAt(t.Context(), at)
		if err != nil {
			t.Fatal(err)
		}
		region := w.fit.Region(cut / 2.0)
		w.most(region, below)
		deviance := func(c *core.Counts, original func(int) int) (sum float64) {
			for i, x := range c.X {
				var best, limit float64
				for _, a := range w.fit.Masses {
					best += a.Mass * math.Exp(laws[original(i)].LogPMF(x, p.inside(w.parts[a.Index].mean)))
				}
				for _, a := range region.Witness() {
					limit += a.Mass * math.Exp(laws[original(i)].LogPMF(x, p.inside(w.parts[a.Index].mean)))
				}
				sum += 2 * c.Freq[i] * math.Log(best/limit)
			}
			return sum
		}
		if few, all := deviance(p.counts, p.original), deviance(counts, func(i int) int { return i }); math.Abs(few-all) > 0.01*cut {
			t.Errorf("at %g the deviance is %.4f, and over all the rows %.4f", at, few, all)
		}
	}
}
