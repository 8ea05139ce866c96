package conform_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
)

// slip names the one mistake that a model makes.
type slip string

// factor is 1, or a little more where the slip is.
func (s slip) factor(at slip) float64 {
	if s == at {
		return 1.2
	}
	return 1
}

func describe(column core.Role, example string) (core.Description, error) {
	return core.Description{
		Name: "toy", Version: "1", Summary: "s", Layouts: []core.Layout{{column}}, Inputs: []core.Role{{Name: "theta"}},
		Example: core.Example{Note: "made up", CSV: example, Truth: map[string]float64{"theta": 0.6}},
	}, nil
}

// exponential has the mean θ, and the coordinate z = log θ.
type exponential struct{ slip }

func (exponential) Describe(context.Context) (core.Description, error) {
	return describe(core.Role{Name: "x", Kind: core.Positive}, "x\n0.2\n0.5\n1.1\n")
}

func (e exponential) Bind(_ context.Context, data core.Data, _ core.Options) (core.Problem, error) {
	x := data.Numbers("x")
	n, sum := float64(len(x)), data.Total(x)
	d := &core.Density{
		Names: []string{"theta"}, Width: 1, Dim: 1, Starts: []float64{math.Log(sum / n)}, Y: x, Freq: data.Freq, Identical: true,
		HasJacobian: e.slip != "gradient",
		Evaluate: func(_ context.Context, p core.Points, dst []float64) error {
			for i, z := range p.At {
				copy(dst[3*i:], []float64{-n*z - e.factor("likelihood")*sum*math.Exp(-z), 10 * (e.factor("J") - 1) * z, math.Exp(z)})
				if e.slip == "randomness" {
					dst[3*i+2] *= 1 + 1e-13*rand.Float64()
				}
			}
			return nil
		},
		Gradient: func(_ context.Context, _ core.Points, dst []float64) error {
			for i := range dst {
				dst[i] = e.factor("gradient") * x[i%len(x)]
			}
			return nil
		},
		Quantile: core.EachRow(func(theta []float64, _ int, u float64) float64 { return -theta[0] * math.Log1p(-u) }),
		CDF:      core.EachRow(func(theta []float64, _ int, x float64) float64 { return -math.Expm1(-e.factor("F") * x / theta[0]) }),
		LogPDF:   core.EachRow(func(theta []float64, _ int, x float64) float64 { return -x/theta[0] - math.Log(e.factor("f")*theta[0]) }),
		Inverse: core.EachTuple(1, func(rows []int, u, z []float64) bool {
			z[0] = math.Log(-e.factor("Q") * x[rows[0]] / math.Log1p(-u[0]))
			return true
		}),
	}
	return core.Problem{Density: d}, nil
}

func (e exponential) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	return []core.Column{in.Each("x", func(i int, u float64) float64 {
		return -e.factor("equation") * in.Numbers("theta")[i] * math.Log1p(-u)
	})}, nil
}

// geometric counts failures, each of probability θ.
type geometric struct{ slip }

func (geometric) CDF(x, theta float64) float64 { return 1 - math.Pow(theta, x+1) }

func (g geometric) Inverse(x, u float64) float64 {
	if g.slip == "direction" {
		u = 1 - u
	}
	return math.Pow(1-u, 1/(g.factor("G*")*(x+1)))
}

func (g geometric) LogPMF(x, theta float64) float64 {
	return x*math.Log(theta) + g.factor("g")*math.Log1p(-theta)
}

func (geometric) Describe(context.Context) (core.Description, error) {
	return describe(core.Role{Name: "x", Kind: core.Count}, "x\n0\n1\n4\n")
}

// firstOnly answers every entry of a batch as it does the first.
type firstOnly struct{ core.Laws }

func (f firstOnly) Inverse(ctx context.Context, b core.Batch, dst []float64) error {
	b.X = slices.Repeat(b.X[:1], len(dst))
	return f.Laws.Inverse(ctx, b, dst)
}

func (g geometric) Bind(_ context.Context, data core.Data, _ core.Options) (core.Problem, error) {
	x := data.Numbers("x")
	laws := slices.Repeat(core.Laws{g}, len(x))
	counts := &core.Counts{Parameter: "theta", Min: 0, Max: 1, X: x, Freq: data.Freq, Raw: x, Pooled: 0.5, Monotone: laws}
	if g.slip == "batch" {
		counts.Monotone = firstOnly{laws}
	}
	return core.Problem{Counts: counts}, nil
}

func (g geometric) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	return []core.Column{in.Each("x", func(i int, u float64) float64 {
		return core.CountAt(g, g.factor("equation")*in.Numbers("theta")[i], u)
	})}, nil
}

func TestEachSlipFailsItsCheck(t *testing.T) {
	for model, want := range map[core.Model]string{
		exponential{}:             "",
		exponential{"F"}:          "F inverts G",
		exponential{"f"}:          "the density is that of G",
		exponential{"likelihood"}: "the likelihood is the product",
		exponential{"gradient"}:   "the Jacobian matches",
		exponential{"J"}:          "the Jacobian matches finite differences of G; intervals cover",
		exponential{"Q"}:          "Q inverts G",
		exponential{"randomness"}: "a seed repeats",
		exponential{"equation"}:   "simulated data follow",
		geometric{}:               "",
		geometric{"G*"}:           "G* inverts G",
		geometric{"direction"}:    "G* inverts G",
		geometric{"g"}:            "the probability of a count",
		geometric{"batch"}:        "a batch gives",
		geometric{"equation"}:     "simulated counts follow",
	} {
		t.Run(fmt.Sprintf("%T%v", model, model), func(t *testing.T) {
			t.Parallel()
			var failed []string
			for finding := range conform.Check(t.Context(), model, conform.Case{}) {
				if finding.Err != nil {
					failed = append(failed, finding.Check)
				}
			}
			if got := strings.Join(failed, "; "); !strings.HasPrefix(got, want) || want == "" && got != "" {
				t.Errorf("the failed checks are %q, and should start %q", got, want)
			}
		})
	}
}
