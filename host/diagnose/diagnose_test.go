package diagnose

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core/rtest"
)

// series describes chains that follow z' = rho·z + noise, seen through a transform.
type series struct {
	chains, length int
	rho            float64
	transform      func(z float64, chain int) float64
}

func (s series) draws(rng *rand.Rand) []float64 {
	var draws []float64
	for chain := range s.chains {
		z := rng.NormFloat64()
		for range s.length {
			z = s.rho*z + math.Sqrt(1-s.rho*s.rho)*rng.NormFloat64()
			draws = append(draws, s.transform(z, chain))
		}
	}
	return draws
}

func plain(z float64, _ int) float64 { return z }

func TestAgreesWithPosterior(t *testing.T) {
	cases := []struct {
		name string
		series
	}{
		{"independent", series{4, 1000, 0, plain}},
		{"correlated", series{4, 1000, 0.9, plain}},
		{"slow, past the direct lags", series{4, 3000, 0.999, plain}},
		{"antithetic", series{4, 500, -0.8, plain}},
		{"an odd length", series{3, 301, 0.5, plain}},
		{"one chain", series{1, 999, 0.5, plain}},
		{"the shortest", series{4, MinDraws, 0.2, plain}},
		{"heavy tails", series{4, 500, 0.6, func(z float64, _ int) float64 { return math.Exp(5 * z) }}},
		{"ties", series{4, 500, 0.6, func(z float64, _ int) float64 { return math.Round(2 * z) }}},
		{"an atom at 0", series{4, 500, 0.6, func(z float64, _ int) float64 { return max(z, 0) }}},
		{"one chain apart", series{4, 500, 0.3, func(z float64, chain int) float64 { return z + float64(chain/3) }}},
		{"one chain wider", series{4, 500, 0.3, func(z float64, chain int) float64 { return z * float64(1+2*(chain/3)) }}},
	}
	rng := rand.New(rand.NewPCG(1, 1))
	var input []float64
	var got []Diagnosis
	var workspace Workspace
	script := `x <- scan("stdin", quiet = TRUE)` + "\n"
	for _, c := range cases {
		draws := c.draws(rng)
		script += fmt.Sprintf("m <- matrix(x[%d:%d], ncol = %d); emit(c(rhat(m), ess_bulk(m), ess_tail(m)))\n", len(input)+1, len(input)+len(draws), c.chains)
		input, got = append(input, draws...), append(got, workspace.Diagnose(draws, c.chains))
	}
	want := rtest.Run(t, script, input, "posterior")
	for i, c := range cases {
		for j, figure := range []float64{got[i].RHat, got[i].BulkESS, got[i].TailESS} {
			if !(math.Abs(figure/want[3*i+j]-1) < 1e-9) {
				t.Errorf("%s: got %+v, and posterior gives %v", c.name, got[i], want[3*i:3*i+3])
			}
		}
	}
}

func TestEffectiveSizeMatchesTheory(t *testing.T) {
	const n, rho = 200_000, 0.8
	d := new(Workspace).Diagnose(series{4, n / 4, rho, plain}.draws(rand.New(rand.NewPCG(1, 2))), 4)
	if want := n * (1 - rho) / (1 + rho); math.Abs(d.BulkESS/want-1) > 0.1 || d.RHat > 1.001 {
		t.Errorf("got %+v, want a bulk ESS near %.0f", d, want)
	}
}

func TestWherePosteriorGivesNA(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	diagnose := func(transform func(float64, int) float64) Diagnosis {
		return new(Workspace).Diagnose(series{4, 1000, 0, transform}.draws(rng), 4)
	}
	for name, transform := range map[string]func(float64, int) float64{
		"often exactly 1": func(z float64, _ int) float64 { return min(z, 1) },
		"mostly infinite": func(z float64, _ int) float64 { return 1 / max(z-0.5, 0) },
	} {
		if d := diagnose(transform); !(d.ESS() > 3000 && d.RHat < 1.01) {
			t.Errorf("%s: independent draws got %+v", name, d)
		}
	}
	if d := diagnose(func(_ float64, chain int) float64 { return float64(chain) }); !(d.RHat > 10) {
		t.Errorf("chains stuck apart got %+v", d)
	}
	if d := new(Workspace).Diagnose(slices.Repeat([]float64{1}, 400), 4); !math.IsNaN(d.RHat) || !math.IsNaN(d.ESS()) {
		t.Errorf("a constant got %+v", d)
	}
}
