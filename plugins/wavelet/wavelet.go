// Package wavelet is the model Yᵢ = gᵢ + σZᵢ for evenly spaced readings of a curve g, of whose
// wavelet coefficients only a subtree is not zero: Hannig and Lee (2009), as in section 3.1 of
// Hannig, Iyer, Lai and Lee (2016). The fiducial distribution is in law.go, and chain.go samples it.
package wavelet

import (
	"context"
	_ "embed" // for the example
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
)

// Model is the family of curves. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// The rows of a series. The host holds some thousand draws of each.
const leastRows, mostRows = 8, 1 << 15

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "wavelet",
		Version: core.Version,
		Summary: "a noisy, evenly spaced series whose curve may have spikes or jumps",
		Details: "Estimates the curve behind a series, in the order of the file, with pointwise limits and a simultaneous band. " +
			"The errors must be independent and of one size. Use wavelet=haar for a curve of flat steps.",
		Citation: "Hannig and Lee (2009), Generalized fiducial inference for wavelet regression.",
		Layouts:  []core.Layout{{{Name: "y", Kind: core.Real, Help: "the reading", Synonyms: []string{"value", "signal"}}}},
		Ordered:  true,
		Options: []core.Option{
			{Name: "wavelet", Kind: core.Text, Choices: []string{"haar", "sym4", "sym8"}, Default: "sym8", Help: "haar suits flat steps; sym4 and sym8 (Daubechies's least asymmetric wavelets) suit smoother curves"},
		},
		Example: core.Example{
			Note: "simulated: 128 readings of a sine wave with a jump, with errors of standard deviation 0.5",
			CSV:  example, Truth: map[string]float64{"curve": 0, "sd": 0.5},
			Inputs: []string{"curve=2*sin(2*pi*row/n) + (row > 0.3*n && row <= 0.7*n ? 3 : 0)", "sd=0.5"},
		},
		Inputs: []core.Role{{Name: "curve", Kind: core.Real, Help: "the curve's true value at the row"}, {Name: "sd", Kind: core.Positive, Help: "the standard deviation of the errors"}},
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	y := data.Numbers("y")
	if i := slices.IndexFunc(data.Freq, func(f float64) bool { return f != 1 }); i >= 0 {
		return core.Problem{}, core.RefuseRow(i, "freq is not 1, and each row of a series is one reading; ignore that column with --col freq=")
	}
	if len(y) < leastRows || len(y) > mostRows {
		return core.Problem{}, core.Refuse("the series has %d readings, and must have from %d to %d; fit a long one in parts", len(y), leastRows, mostRows)
	}
	s, err := newSeries(y, filters[options.Texts["wavelet"]])
	if err != nil {
		return core.Problem{}, err
	}
	return core.Problem{Solver: engine.Asking(s.ask)}, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	curve, sd := in.Numbers("curve"), in.Numbers("sd")
	return []core.Column{in.Each("y", func(i int, u float64) float64 { return curve[i] + sd[i]*distuv.UnitNormal.Quantile(u) })}, nil
}
