package conform

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fidhost/fidhost/core"
)

// sameTheta checks what lets a saved fit answer a later question.
func (s *subject) sameTheta(ctx context.Context) error {
	questions, ok := s.problem.Solver.(core.Questions)
	if !ok {
		return errSkip
	}
	first := core.Request{Level: 0.95, Options: s.options, Edition: s.edition, ESS: 200, Seed: core.Seed{1}}
	want, method, err := thetasOf(ctx, questions, first)
	if err != nil || want == nil {
		return cmp.Or(err, errSkip)
	}
	for _, change := range []func(*core.Request){
		func(r *core.Request) { r.Level, r.Units = 0.8, true },
		func(r *core.Request) { r.At = []float64{0.5} },
		func(r *core.Request) { r.Quantiles = []float64{0.5} },
		func(r *core.Request) { r.Predict = true },
	} {
		request := first
		change(&request)
		got, own, err := thetasOf(ctx, questions, request)
		if _, refused := errors.AsType[*core.InputError](err); err != nil && !refused {
			return err
		} else if err == nil && own == method && fmt.Sprint(got) != fmt.Sprint(want) {
			return errors.New("one seed gave other draws for another question; let the readers alone depend on the request")
		}
	}
	return nil
}

// thetasOf returns the first few draws of θ for a request, if it has any, and the method.
func thetasOf(ctx context.Context, questions core.Questions, request core.Request) ([][]float64, string, error) {
	plan, err := questions.Ask(ctx, request)
	if err != nil || plan.Prepare == nil {
		return nil, "", err
	}
	sampler, err := plan.Prepare(ctx)
	if err != nil {
		return nil, "", err
	}
	path, err := sampler.Start(ctx, request.Seed, 0)
	if err != nil {
		return nil, "", err
	}
	thetas, err := path.Draw(ctx, 1, 5)
	return thetas, plan.Method, err
}
