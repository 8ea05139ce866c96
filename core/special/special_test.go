package special

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fidhost/fidhost/core/rtest"
)

func near(got, want, relative float64) bool {
	return got == want || math.Abs(got-want) <= relative*math.Abs(want)
}

func lower(p, _ float64) float64 { return p }
func upper(_, q float64) float64 { return q }

// The first six are arguments at which gonum's own functions are wrong.
func TestClosedFormsAndKnownValues(t *testing.T) {
	for _, c := range []struct {
		name              string
		got, want, within float64
	}{
		{"beta quantile near 1", BetaUpperQuantile(1, 100, 1e-7), -math.Expm1(math.Log(1e-7) / 100), 1e-12},
		{"gamma quantile, small shape", GammaQuantile(0.1, 0.001), 6.07e-31, 1e-3},
		{"gamma quantile, far tail", GammaQuantile(0.5, 1e-10), math.Pi / 4 * 1e-20, 1e-10},
		{"large symmetric beta", lower(BetaTails(1e7, 1e7, 0.5)), 0.5, 1e-12},
		{"Poisson(1) above 20", lower(GammaTails(21, 1)), 7.54e-21, 1e-3},
		{"beta with a huge parameter", upper(BetaTails(1, 1e14, 3e-14)), math.Exp(-3), 1e-12},
		{"exponential tail", upper(GammaTails(1, 600)), math.Exp(-600), 1e-12},
		{"binomial, three of 20", BinomialCDF(3, 20, 0.5), 1351.0 / (1 << 20), 1e-14},
		{"binomial, 16 of 20", BinomialCDF(16, 20, 0.5), 1 - 1351.0/(1<<20), 1e-14},
		{"Poisson, two", PoissonCDF(2, 3), 8.5 * math.Exp(-3), 1e-14},
		{"binomial mass", BinomialLogPMF(3, 20, 0.5), math.Log(1140.0 / (1 << 20)), 1e-13},
		{"Poisson mass", PoissonLogPMF(2, 3), math.Log(4.5) - 3, 1e-13},
		{"Gamma(0) sits at 0", GammaQuantile(0, 0.7), 0, 0},
		{"Beta(0, b) sits at 0", BetaQuantile(0, 3, 0.7), 0, 0},
		{"Beta(a, 0) sits at 1", BetaQuantile(3, 0, 0.7), 1, 0},
		{"an ulp above the support", lower(BetaTails(2, 3, math.Nextafter(1, 2))), 1, 0},
		{"an ulp below the support", lower(GammaTails(2, -5e-324)), 0, 0},
		{"the last quantile", GammaQuantile(2, 1), math.Inf(1), 0},
	} {
		if !near(c.got, c.want, c.within) {
			t.Errorf("%s: got %.15g, want %.15g", c.name, c.got, c.want)
		}
	}
}

func TestNoArgumentPanicsOrHangs(t *testing.T) {
	nan := math.NaN()
	odd := []float64{nan, math.Inf(-1), -1, 0, 5e-324, 1e-300, 0.5, 1, 3, 1e15, 1e300, math.Inf(1)}
	probability := func(name string, p float64, args ...float64) {
		if p < 0 || p > 1 {
			t.Errorf("%s%v = %g", name, args, p)
		}
	}
	for _, a := range odd {
		for _, x := range odd {
			probability("GammaTails", lower(GammaTails(a, x)), a, x)
			probability("PoissonCDF", PoissonCDF(math.Floor(a), x), a, x)
			probability("PoissonLogPMF", math.Exp(PoissonLogPMF(math.Floor(a), x)), a, x)
			if q := GammaQuantile(a, x); q < 0 {
				t.Errorf("GammaQuantile(%g, %g) = %g", a, x, q)
			}
			for _, b := range odd {
				probability("BetaTails", lower(BetaTails(a, b, x)), a, b, x)
				probability("BetaQuantile", BetaQuantile(a, b, x), a, b, x)
				probability("BinomialCDF", BinomialCDF(math.Floor(a), math.Floor(b), x), a, b, x)
			}
		}
	}
	if q := GammaQuantile(nan, 0.5); !math.IsNaN(q) {
		t.Errorf("a NaN shape gave %g", q)
	}
}

// Parameters run from 0.1 to 1e12, and tails from ½ down to 1e-14.
func TestTailsAndQuantilesAgreeWithR(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var input []float64
	for range 3000 {
		parameter := func() float64 { return math.Pow(10, -1+13*rng.Float64()*rng.Float64()) }
		a, b, p := parameter(), parameter(), math.Pow(10, -14*rng.Float64())/2
		input = append(input, a, b, p,
			GammaQuantile(a, p), GammaUpperQuantile(a, p), BetaQuantile(a, b, p), BetaUpperQuantile(a, b, p))
	}
	want := rtest.Run(t, `m <- matrix(scan("stdin", quiet = TRUE), 7)
		emit(rbind(pgamma(m[4, ], m[1, ]), pgamma(m[5, ], m[1, ], lower.tail = FALSE),
			pbeta(m[6, ], m[1, ], m[2, ]), pbeta(m[7, ], m[1, ], m[2, ], lower.tail = FALSE)))`, input)

	for i := range len(input) / 7 {
		a, b, p := input[7*i], input[7*i+1], input[7*i+2]
		for j, tail := range []func(x float64) float64{
			func(x float64) float64 { return lower(GammaTails(a, x)) },
			func(x float64) float64 { return upper(GammaTails(a, x)) },
			func(x float64) float64 { return lower(BetaTails(a, b, x)) },
			func(x float64) float64 { return upper(BetaTails(a, b, x)) },
		} {
			x := input[7*i+3+j]
			if got := tail(x); !near(got, want[4*i+j], 1e-8) {
				t.Errorf("tail %d at a=%g b=%g x=%g: got %.12g, R gives %.12g", j, a, b, x, got, want[4*i+j])
			}
			// p lies between the tails at the quantile's close neighbours.
			left, right := tail(x*(1-1e-14)), tail(x*(1+1e-14))
			if p < min(left, right)*(1-1e-9) || p > max(left, right)*(1+1e-9) {
				t.Errorf("quantile %d at a=%g b=%g p=%g: %g has tail %.12g", j, a, b, p, x, tail(x))
			}
		}
	}
}

func TestCountsAgreeWithR(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var input []float64
	for range 3000 {
		trials, p := math.Ceil(math.Pow(10, 9*rng.Float64()*rng.Float64())), math.Pow(rng.Float64(), 2)
		x := math.Round(trials*p + 3*rng.NormFloat64()*math.Sqrt(trials*p*(1-p)+0.2))
		input = append(input, min(max(x, 0), trials), trials, p)
	}
	want := rtest.Run(t, `m <- matrix(scan("stdin", quiet = TRUE), 3); x <- m[1, ]; n <- m[2, ]; p <- m[3, ]
		emit(rbind(pbinom(x, n, p), ppois(x, n * p), dbinom(x, n, p, log = TRUE), dpois(x, n * p, log = TRUE)))`, input)
	for i := range len(input) / 3 {
		x, n, p := input[3*i], input[3*i+1], input[3*i+2]
		for j, got := range []float64{BinomialCDF(x, n, p), PoissonCDF(x, n*p), BinomialLogPMF(x, n, p), PoissonLogPMF(x, n*p)} {
			if !(math.Abs(got-want[4*i+j]) <= 1e-10*max(1, math.Abs(got))) {
				t.Errorf("function %d at x=%g n=%g p=%g: got %.15g, R gives %.15g", j, x, n, p, got, want[4*i+j])
			}
		}
	}
}

func TestRoot(t *testing.T) {
	for name, c := range map[string]struct {
		f          func(float64) float64
		a, b, want float64
		calls      int
	}{
		"a narrow bracket": {func(x float64) float64 { return math.Exp(x) - 2 }, 0.68, 0.71, math.Ln2, 3},
		"a flat function":  {func(x float64) float64 { return math.Erf(1e6 * (x - 0.3)) }, 0, 1, 0.3, 40},
		"an infinite end":  {math.Log, 0, 5, 1, 12},
		"a step":           {func(x float64) float64 { return math.Floor(x) - 1.5 }, 0, 3, 2, 60},
	} {
		calls := 0
		counted := func(x float64) float64 { calls++; return c.f(x) }
		if got := Root(counted, c.a, c.f(c.a), c.b, c.f(c.b), 1e-9); !near(got, c.want, 1e-12) || calls > c.calls {
			t.Errorf("%s: got %.15g in %d calls, want %.15g in at most %d", name, got, calls, c.want, c.calls)
		}
	}
}
