package wavelet

import (
	"context"

	"github.com/fidhost/fidhost/core"
)

// ask reports θ itself: the curve, and then σ.
func (s *series) ask(_ context.Context, request core.Request) (core.Plan, error) {
	method, err := request.Choose("gibbs")
	raw := core.Column{Name: "raw", Kind: core.RawColumn, Numbers: s.y}
	plan := core.Plan{Method: method, Prepare: core.Ready(s.start), Tables: []core.Table{
		{
			Name: "curve", Kind: core.CurveTable, Title: "The curve at each row", Axes: [2]string{"row", "y"},
			Key: raw, PerRow: true, Curve: true, Shape: core.Point, Known: []core.Column{raw}, Reader: core.PartOfTheta(0),
		},
		{
			Name: "parameters", Kind: core.ParameterTable, Title: "The standard deviation of the errors",
			Key: core.Column{Name: "name", Texts: []string{"sd"}}, Shape: core.Point, Reader: core.PartOfTheta(len(s.y)),
		},
	}}
	if tail := (1 - request.Level) / 2; method == core.Guarded {
		plan.Tables[0].Guard, plan.Tables[1].Guard = s.guardCurve(tail), s.guardSD(tail)
		if s.hasSpike() {
			plan.Warnings = []string{"the series has a spike one reading wide. Any other such spike that is under 4 standard deviations high would pass for noise, and the limits may miss it"}
		}
	}
	return plan, err
}
