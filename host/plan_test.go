package host_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
)

// planned is a model whose solver gives a fixed plan.
type planned core.Plan

func (planned) Describe(context.Context) (core.Description, error) {
	return core.Description{Name: "planned", Layouts: []core.Layout{{{Name: "x"}}}}, nil
}

func (p planned) Bind(context.Context, core.Data, core.Options) (core.Problem, error) {
	return core.Problem{Solver: p}, nil
}

func (p planned) Plan(context.Context, core.Request) (core.Plan, error) { return core.Plan(p), nil }

func TestAFaultyPlanIsAFailureAndNotAPanic(t *testing.T) {
	key := core.Column{Name: "at", Numbers: []float64{1, 2}}
	for want, tables := range map[string][]core.Table{
		"no table":               nil,
		"no Gibbs update":        {{Name: "a", Key: key, Shape: core.Point}},
		"two tables named a":     {{Name: "a", Key: key}, {Name: "a", Key: key}},
		"upgrade fidhost":        {{Name: "a", Key: key, Shape: 99}},
		"2 lines for 1 rows":     {{Name: "a", Key: key, PerRow: true}},
		"1 values for 2 lines":   {{Name: "a", Key: key, Known: []core.Column{{Name: "b", Numbers: []float64{1}}}}},
		"a has 0 values for 0 l": {{Name: "a"}},
	} {
		_, err := fit(t, planned{Tables: tables}, "x\n1\n", nil)
		if _, blamesUser := errors.AsType[*core.InputError](err); err == nil || blamesUser || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a failure with %q", err, want)
		}
	}
}
