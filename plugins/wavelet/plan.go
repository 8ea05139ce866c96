package wavelet

import (
	"context"

	"github.com/fidhost/fidhost/core"
)

// Plan implements [core.Solver].
func (s *series) Plan(_ context.Context, request core.Request) (core.Plan, error) {
	method, err := request.Choose("gibbs")
	raw := core.Column{Name: "raw", Numbers: s.y}
	plan := core.Plan{Method: method, Gibbs: s, Tables: []core.Table{
		{Name: "curve", Title: "The curve at each row", Axes: [2]string{"row", "y"}, Key: raw, PerRow: true, Curve: true, Shape: core.Point, Known: []core.Column{raw}},
		{Name: "parameters", Title: "The standard deviation of the errors", Key: core.Column{Name: "name", Texts: []string{"sd"}}, Shape: core.Point},
	}}
	if tail := (1 - request.Level) / 2; method == core.Guarded {
		plan.Tables[0].Guard, plan.Tables[1].Guard = s.guardCurve(tail), s.guardSD(tail)
		if s.hasSpike() {
			plan.Warnings = []string{"the series has a spike one reading wide. Any other such spike that is under 4 standard deviations high would pass for noise, and the limits may miss it"}
		}
	}
	return plan, err
}
