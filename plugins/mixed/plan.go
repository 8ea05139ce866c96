package mixed

import (
	"context"
	"fmt"
	"math"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/plugins/mixed/internal/reml"
)

// The methods.
const jacobian, particles = "jacobian", "smc"

// problem is a design, which either method may fit.
type problem struct {
	design *regress.Design
	freq   []float64
	fresh  int // rows to predict

	// The default method's model, or why there is none. That does not keep the other from trying.
	model *reml.Model
	fault error
}

func (p *problem) ask(_ context.Context, request core.Request) (core.Plan, error) {
	switch chosen := choosesParticles(request.Options); {
	case request.Method == jacobian && chosen:
		return core.Plan{}, core.Refuse("--set resolution and particles belong to --method %s; leave out one or the other", particles)
	case request.Method != "" && request.Method != jacobian && request.Method != particles:
		return core.Plan{}, core.Refuse("--method %s: this model's methods are: %s, %s", request.Method, jacobian, particles)
	case request.Method == particles, request.Method == "" && (chosen || request.Edition < core.GuardedEdition):
		s, err := newSample(p.design, p.freq, request.Options)
		if err != nil {
			return core.Plan{}, err
		}
		return core.Plan{
			Method: particles, Tables: []core.Table{parametersTable(s.names)},
			Notes:   append(s.notes, "the lower limits of method smc cannot reach 0; the default method's can"),
			Prepare: func(ctx context.Context) (core.Sampler, error) { return s.prepare(ctx, request) },
		}, nil
	case p.fault != nil:
		return core.Plan{}, p.fault
	}
	return p.askJacobian(request)
}

func choosesParticles(options core.Options) bool {
	_, rounded := options.Numbers["resolution"]
	_, counted := options.Numbers["particles"]
	return rounded || counted
}

// delay says how long a default fit will be, if that is worth saying.
func delay(m *reml.Model) string {
	const perMinute = 2e11 // multiplications, on two cores
	points := 4000 + 150*float64(m.Dim()*m.Dim())
	if minutes := points * m.Work() / perMinute; minutes > 0.25 {
		return fmt.Sprintf("this design is large, and on two cores the fit may take about %.0f min; a lower --ess shortens it", math.Ceil(minutes))
	}
	return ""
}
