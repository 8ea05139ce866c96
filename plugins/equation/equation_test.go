package equation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

const values = "y\n3.4\n4.1\n5.9\n6.2\n7.7\n"

func with(csv, equation string, more ...string) conform.Case {
	c := conform.Case{CSV: csv, Set: map[string]string{"equation": equation}}
	for pair := range slices.Chunk(more, 2) {
		c.Set[pair[0]] = pair[1]
	}
	return c
}

// thinned returns nearly independent draws of the first parameter.
func thinned(t *testing.T, c conform.Case) (draws []float64) {
	t.Helper()
	_, all := conformtest.Draws(t, Model{}, c, 50_000)
	for part := range slices.Chunk(all, 10) {
		draws = append(draws, part[0][0])
	}
	return draws
}

// These hold the likelihood and the Jacobian, with every change of coordinates, to differences of G.
func TestConforms(t *testing.T) {
	cases := []conform.Case{
		with(example, "log(rate) = a + b*conc^c + s*logistic"),
		with(example, "rate = m*(1 + cv*t(5)); m = top*tanh(conc/k)", "norm", "inf"),
		with(example, "sqrt(rate) = a - b*exp(-k*conc) - s*gumbel"),
		with(example, "rate = a*plogis(b + c*log10(conc) + s*laplace)", "known", "a=400"),
		with(values, "u = uniform; y = m + s*log(u/(1 - u))"),
		with(values, "y = m + s*sinh(normal)^3"),
		with(values, "y = m + s*cauchy"),
		with(example, "rate = low + scale*exponential^(1/shape)"),
	}
	conformtest.Run(t, Model{}, cases...)
}

// Definition 2.1 of the review, done literally: draw the noise, find the parameter that brings G nearest
// to the data, and keep it if that is near enough.
func TestAgreesWithTheDefinition(t *testing.T) {
	const near = 0.03
	x, y, grid := [2]float64{1, -2}, [2]float64{1.2, 0.4}, floats.Span(make([]float64, 1500), -3, 3)
	var means, spreads [2][]float64
	for _, a := range grid {
		for i := range x {
			means[i], spreads[i] = append(means[i], y[i]-3*a*x[i]), append(spreads[i], math.Exp(a*x[i]/5))
		}
	}
	var kept []float64
	for rng := (core.Seed{1}).Rand(); len(kept) < 4000; {
		u, v, best, least := rng.NormFloat64(), rng.NormFloat64(), 0.0, math.Inf(1)
		for k, a := range grid {
			first, second := means[0][k]-spreads[0][k]*u, means[1][k]-spreads[1][k]*v
			if square := first*first + second*second; square < least {
				best, least = a, square
			}
		}
		if least < near*near {
			kept = append(kept, best+(grid[1]-grid[0])*(rng.Float64()-0.5))
		}
	}
	drawtest.Same(t, "a", thinned(t, with("x,y\n1,1.2\n-2,0.4", "y = 3*a*x + exp(a*x/5)*normal")), kept)
}

// Example 2.2 of the review.
func TestUniformFromThetaToItsSquare(t *testing.T) {
	grid := floats.Span(make([]float64, 5000), math.Sqrt(7.7), 3.4)
	masses := make([]float64, len(grid))
	for k, theta := range grid {
		masses[k] = (5.46*(2*theta-1) - theta*theta) / math.Pow(theta*(theta-1), 6)
	}
	floats.CumSum(masses, masses)
	drawtest.Follows(t, "theta", thinned(t, with(values, "y = theta + theta*(theta - 1)*uniform", "norm", "inf", "where", "theta > 1")), func(p float64) float64 {
		return grid[sort.SearchFloat64s(masses, p*masses[len(masses)-1])]
	})
}

func bestFit(t *testing.T, c conform.Case) (map[string]float64, core.Plan) {
	t.Helper()
	plan, _ := conformtest.Draws(t, Model{}, c, 1)
	best := map[string]float64{}
	for i, name := range plan.Tables[0].Key.Texts {
		best[name] = plan.Tables[0].Known[0].Numbers[i]
	}
	return best, plan
}

func TestTheFitFollowsAChangeOfUnitOrOrder(t *testing.T) {
	var want map[string]float64
	for _, unit := range []float64{1, 1e-7, 3e5} {
		csv, rng := "x,y\n", core.Seed{2}.Rand()
		for i := range 40 {
			x := float64(i)
			csv += fmt.Sprintf("%v,%v\n", x*unit, (9*math.Exp(-x/3)+4*math.Exp(-(x-25)*(x-25)/16)+0.1*rng.NormFloat64())/unit)
		}
		for _, equation := range []string{"y = a*exp(-k*x) + b*exp(-((x - m)/w)^2) + s*normal", "y = normal*s + exp(-(m - x)^2/w^2)*b + a/exp(x*k)"} {
			got, _ := bestFit(t, with(csv, equation))
			if want == nil {
				want = got
			}
			for name, power := range map[string]float64{"a": -1, "k": -1, "b": -1, "m": 1, "w": 1, "s": -1} {
				if math.Abs(got[name]/math.Pow(unit, power)/want[name]-1) > 1e-6 || math.Abs(want["m"]-25) > 0.2 {
					t.Errorf("%s in units of %g: %s is %v, and %v in units of 1", equation, unit, name, got[name], want[name])
				}
			}
		}
	}
}

func TestTheLikeliestMayBeAtAnEdge(t *testing.T) {
	if got, _ := bestFit(t, with(values, "y = a + (b - a)*uniform")); math.Abs(got["a"]-3.4) > 1e-3 || math.Abs(got["b"]-7.7) > 1e-3 {
		t.Errorf("got %v", got)
	}
}

func TestRivalModesAreAllSampled(t *testing.T) {
	c := with("x,y\n1,4.1\n2,7.8\n3,12.3\n4,15.9\n5,20.2", "y = a*(a - 3)*x + s*normal")
	_, plan := bestFit(t, c)
	draws := thinned(t, c)
	share := float64(floats.Count(func(a float64) bool { return a < 0 }, draws)) / float64(len(draws))
	if math.Abs(share-0.5) > 0.05 || !strings.Contains(strings.Join(plan.Warnings, " "), "quite other parameters") {
		t.Errorf("%.2f of the draws are at -1 and not 4, with the warnings %q", share, plan.Warnings)
	}
}

func TestRefusals(t *testing.T) {
	for equation, want := range map[string]string{
		"rate = a*exq(conc) + s*normal":                 "character 10: there is no function exq",
		"rate = a*conc":                                 "it has no noise",
		"rate = a*normal + b*uniform":                   "character 21: this is a second noise",
		"rate = a*b*conc + s*normal":                    "a and b cannot be told apart",
		"rate = a + s*r*normal":                         "s and r cannot be told apart",
		"rate = a*log(conc - 0.02) + s*normal":          "row 1: the equation is undefined",
		"rate = a + s*abs(normal)":                      "only rise or only fall",
		"rate = a + s*normal^2":                         "only rise or only fall",
		"rate = -exp(a + s*normal)":                     "can give this value",
		"1/rate = a + s*normal":                         "must rise with rate",
		"rate = m + s*normal; m = 2*m":                  "m is defined by itself",
		"rate = a*(conc < k) + s*normal":                "a small change of k changes no row",
		"rate = a + s*t(nu)":                            "t takes one number",
		"rate = " + strings.Repeat("(", 200):            "over 100 deep",
		"rate = " + strings.Repeat("a + ", 1000) + "1":  "may have 4000",
		"rate = a + s*normal; other = read(\"/etc/x\")": "is text",
	} {
		_, _, err := conform.Sample(t.Context(), Model{}, with(example, equation), 1)
		if _, refused := errors.AsType[*core.InputError](err); !refused || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got %v, want %s", equation, err, want)
		}
	}
}

// Any text is refused or compiled, and what is compiled can be evaluated.
func FuzzEquation(f *testing.F) {
	for _, seed := range []string{
		"rate = Vm*conc/(K + conc) + sd*normal", "log(y) = m - s*gumbel; m = a + b*(0 < conc < 1 ? conc : 2)", "e = exponential; y = e/(k + e)^-2", "`a b` = min(a, t(3), 2)*!b", "y = y; = normal",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		columns := []core.Column{{Name: "conc", Numbers: []float64{1, 2}}}
		m, err := newModel(columns, core.Options{Texts: map[string]string{"equation": text}})
		if _, refused := errors.AsType[*core.InputError](err); refused {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		machine := m.NewMachine([][]float64{{1, 2}}, 2)
		m.solve(machine, []float64{1, 2}, make([]float64, 2))
		for _, n := range slices.Concat(m.gradient, m.curveGradient) {
			if len(machine.Column(n)) != 2 {
				t.Fatal("a derivative lacks a row")
			}
		}
	})
}
