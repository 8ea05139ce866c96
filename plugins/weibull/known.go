package weibull

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
)

// known is the family with a given shape k, whose powers (x - location)ᵏ are exponential. Its θ is
// the rate, the scale, and λ: the cumulative hazard at the sample's greatest end.
//
// If every row is exact or censored on the right, λ times the exposure Σ(tᵏ - entryᵏ) is between a
// Gamma(d) and a Gamma(d + 1) variable, where d counts the failures.
type known struct {
	sample
	top, exposure float64
	failures      float64
	half          float64 // of a failure, if the test goes on after the last
	from          float64 // its power
}

func (k *known) power(x float64) float64 { return math.Pow(max(x-k.location, 0)/k.top, k.shape) }

func (k *known) value(power float64) float64 { return k.location + k.top*math.Pow(power, 1/k.shape) }

func (k *known) set(theta []float64, lambda float64) {
	scale := k.top * math.Pow(lambda, -1/k.shape)
	theta[0], theta[1], theta[2] = 1/scale, scale, lambda
}

func (k *known) tails(theta []float64, x float64) (lower, upper float64) {
	return -math.Expm1(-theta[2] * k.power(x)), math.Exp(-theta[2] * k.power(x))
}

func (k *known) logPDF(theta []float64, _ int, x float64) float64 {
	return math.Log(theta[2]*k.shape/(x-k.location)) + k.shape*math.Log((x-k.location)/k.top) - theta[2]*k.power(x)
}

func bindKnownShape(s sample, options core.Options) (core.Problem, error) {
	k := &known{sample: s, failures: floats.Sum(s.Freq)}
	followed, lasted := true, false
	for _, u := range s.units {
		if k.top = max(k.top, u.Left-s.location); !math.IsInf(u.Right, 1) {
			k.top = max(k.top, u.Right-s.location)
		}
		followed, lasted = followed && u.IsFollowed(), lasted || u.Left > max(u.Entry, s.location)
	}
	if !lasted {
		return core.Problem{}, core.Refuse("no unit is known to have lasted any time, so the data give no lower limit for the life; check the columns")
	}
	for _, u := range s.units {
		k.exposure += u.Freq * (k.power(u.Left) - k.power(u.Entry))
	}
	if from, given := options.Numbers["from"]; given {
		k.from = k.power(from)
	}

	problem, d := core.Problem{Notes: s.notes}, k.density(options)
	if followed {
		if d.Correction != nil {
			k.half = 0.5
		}
		d.Exact, d.Extend = k.exact(), func(ctx context.Context, request core.Request, plan *core.Plan) error {
			return k.solve(ctx, d, request, plan)
		}
	}
	if followed && k.failures == 0 {
		problem.Warnings = []string{"no unit failed, so the data give only a lower limit for the life, and that rests on the shape given; read the limits, and not the estimates"}
	}
	censor.Adjust(d, s.units, k.tails, options)
	problem.Density = d
	return problem, nil
}

// density has the coordinate log λ, along which dG is (x - location)/k.
func (k *known) density(options core.Options) *core.Density {
	sum, power := 0.0, map[core.Norm]float64{core.LInfinity: 1, core.L2: 2}[options.Norm()]
	for i, x := range k.Exact {
		sum += k.Freq[i] * math.Pow((x-k.location)/k.top, power)
	}
	logD := math.Log(sum)/power + math.Log(k.top/k.shape)
	return &core.Density{
		Names: names[rateAt:locationAt], Width: 3, Title: title, Paper: "weibull", Landmarks: landmarks, Dim: 1, Starts: []float64{math.Log(max(k.failures, 1) / k.exposure)},
		Y: k.Exact, Freq: k.Freq, Identical: true, HasJacobian: true, Complete: true,
		Evaluate: func(_ context.Context, points core.Points, dst []float64) error {
			for i, z := range points.At {
				out, theta := dst[5*i:][:2], dst[5*i+2:][:3]
				k.set(theta, math.Exp(z))
				out[0], out[1] = k.LogProbability(func(x float64) (lower, upper float64) { return k.tails(theta, x) }), logD
				for j, x := range k.Exact {
					out[0] += k.Freq[j] * k.logPDF(theta, j, x)
				}
			}
			return nil
		},
		Correction: k.HalfCorrection(options, k.location, func(theta []float64, x float64, upper bool) (rate, steepness float64) {
			tail, above := k.tails(theta, x)
			if upper {
				tail = above
			}
			return k.logPDF(theta, 0, x) - math.Log(tail), 0
		}),
		Quantile: core.EachRow(func(theta []float64, _ int, u float64) float64 { return k.value(-math.Log1p(-u) / theta[2]) }),
		CDF:      core.EachRow(func(theta []float64, _ int, x float64) float64 { lower, _ := k.tails(theta, x); return lower }),
		LogPDF:   core.EachRow(k.logPDF),
	}
}

// lambda returns its p-quantile, with so many failures more. With none at all it has the usual limit,
// which is that of one failure, and otherwise 0.
func (k *known) lambda(p, more float64) float64 {
	switch {
	case k.failures > 0:
		return special.GammaQuantile(k.failures+more, p) / k.exposure
	case p <= 0.5:
		return 0
	}
	return -math.Log1p(-p) / k.exposure
}

func (k *known) exact() *core.Exact {
	return &core.Exact{
		Draw: func(rng *rand.Rand, theta []float64) { k.set(theta, k.lambda(variate.Uniform(rng), k.half)) },
		Parameter: func(index int, p float64) float64 {
			var theta [3]float64
			k.set(theta[:], k.lambda([]float64{p, 1 - p}[index], k.half))
			return theta[index]
		},
		Prediction: func(_ int, p float64) float64 {
			if k.failures == 0 && p >= 0.5 {
				return math.Inf(1)
			}
			return k.value(k.from + k.exposure*math.Expm1(-math.Log1p(-p)/max(k.failures+k.half, 1)))
		},
	}
}

// solve puts the shares and quantiles of an exact plan in closed form too, since each only rises or
// only falls with λ. If the test goes on after the last failure it adds the conservative limits.
func (k *known) solve(ctx context.Context, d *core.Density, request core.Request, plan *core.Plan) error {
	tail := (1 - request.Level) / 2
	lambdas := []float64{k.lambda(0.5, k.half), k.lambda(tail, k.half), k.lambda(1-tail, k.half), k.lambda(tail, 0), k.lambda(1-tail, 1)}
	for i := 0; i < len(plan.Tables) && plan.Method == "exact"; i++ {
		t := &plan.Tables[i]
		if t.Kind == core.PredictionTable {
			continue
		}
		columns := []core.Column{{Name: "estimate"}, {Name: "lower"}, {Name: "upper"}, {Name: "lower_conservative"}, {Name: "upper_conservative"}}
		for j := range t.Key.Len() {
			values, theta := make([]float64, len(lambdas)), make([]float64, d.Width)
			for m, lambda := range lambdas {
				if k.set(theta, lambda); t.Key.Numbers == nil {
					values[m] = theta[j]
				} else if err := map[string]core.Function{"at": d.CDF, "p": d.Quantile}[t.Key.Name](ctx, core.Points{At: theta, Rows: []int{0}, X: t.Key.Numbers[j:][:1]}, values[m:][:1]); err != nil {
					return err
				}
			}
			slices.Sort(values[1:3])
			slices.Sort(values[3:])
			for m, x := range values {
				columns[m].Numbers = append(columns[m].Numbers, x)
			}
		}
		if t.Known, t.Diagnosed = columns, false; k.half == 0 {
			t.Known = columns[:3]
		}
	}
	return nil
}
