// Package normal is the model X = μ + σZ, with Z standard normal, for values that are exact,
// rounded or censored: Example 2.1 and section 4.3 of Hannig, Iyer, Lai and Lee (2016).
//
// The mathematics is in law.go. With fewer than two exact values the inverse set is a polygon, and
// package polygon samples it.
package normal

import (
	"context"
	_ "embed" // for the example
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/polygon"
)

// Model is the normal family. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "normal",
		Version: core.Version,
		Summary: "repeated measurements, which may be rounded or censored",
		Details: "Estimates a mean and a standard deviation. On exact values the limits are Student's and the chi-squared " +
			"ones. Set resolution when the instrument's last digit is coarse compared with the spread; there is then an answer " +
			"even if every reading is the same.",
		Citation: "Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Example 2.1 and section 4.3.",
		Layouts:  censor.WithEntry(censor.Values("the value"), censor.Intervals(), censor.Status()),
		Options: append([]core.Option{
			{Name: "resolution", Kind: core.Positive, Help: "values were rounded to the nearest multiple of this"},
			censor.FromOption(), censor.CorrectionOption(),
		}, core.DensityOptions()...),
		Example: core.Example{Note: "eight made-up readings", CSV: example, Truth: map[string]float64{"mean": 10, "sd": 0.5}},
		Inputs:  append([]core.Role{{Name: "mean", Kind: core.Real}, {Name: "sd", Kind: core.Positive}, censor.Entry()}, censor.Inputs()...),
	}, nil
}

var names = []string{"mean", "sd"}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (problem core.Problem, err error) {
	intervals, err := censor.Read(data)
	if err != nil {
		return problem, err
	}
	notes, resolution := censor.Notes(intervals, data.Freq, math.Inf(-1)), options.Numbers["resolution"]
	for i, v := range intervals {
		if resolution > 0 && v.IsExact() {
			if intervals[i] = censor.Rounded(v.Left, resolution); resolution/2 < 1e-14*math.Abs(v.Left) {
				return problem, core.RefuseRow(i, "the resolution is too fine to make any difference to the value %g; leave out --set resolution", v.Left)
			}
		}
	}
	units, err := censor.Units(data, intervals, math.Inf(-1))
	if err != nil {
		return problem, err
	}
	switch sample := censor.Split(intervals, data.Freq); {
	case len(sample.Exact) >= 2:
		if problem.Density, err = newDensity(sample, options); err == nil {
			censor.Adjust(problem.Density, units, tails, options)
		}
	case censor.IsConditional(units, options):
		err = core.Refuse("delayed entry and --set from need at least two distinct exact values in this model; use --model lifereg --set family=normal")
	case sample.Censored == nil && sample.Freq[0] > 1:
		err = core.Refuse("every value is the same (%g); say how finely they were read, as in --set resolution=0.1", sample.Exact[0])
	default:
		same := func(x float64) float64 { return x }
		problem, err = polygon.Family{
			Law: polygon.Normal{}, To: same, From: same, Names: names, Paper: "normal",
			Parameters: func(mean, sd float64) []float64 { return []float64{mean, sd} },
		}.Bind(sample)
	}
	problem.Notes = notes
	return problem, err
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	mean, sd, resolution := in.Numbers("mean"), in.Numbers("sd"), in.Options.Numbers["resolution"]
	return censor.ObserveAny(in.Each("x", func(i int, u float64) float64 {
		law := distuv.Normal{Mu: mean[i], Sigma: sd[i]}
		return grid.Nearest(law.Quantile(censor.Lasting(in, i, u, law.Survival)), resolution)
	}), in), nil
}
