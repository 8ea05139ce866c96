package builtin_test

import (
	"testing"

	"github.com/fidhost/fidhost/cmd/internal/builtin"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
)

// A call may allocate, and a buffer may grow now and then. A sweep may not.
func TestNoSweepAllocates(t *testing.T) {
	const sweeps = 1000
	for name, model := range builtin.Models {
		t.Run(name, func(t *testing.T) {
			d, err := model.Describe(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			plan, _ := conformtest.Draws(t, model, conform.Case{CSV: d.Example.CSV, Set: d.Example.Options, Edition: core.LatestEdition}, 1)
			if plan.Gibbs == nil {
				return
			}
			chain, err := plan.Gibbs.Start(t.Context(), core.Seed{1}, 0)
			if err != nil {
				t.Fatal(err)
			}
			dst := make([]float64, sweeps*plan.Width())
			if n := testing.AllocsPerRun(1, func() { err = chain.Advance(t.Context(), 1, dst) }); n > sweeps/20 || err != nil {
				t.Errorf("%g allocations in %d sweeps, and the error %v", n, sweeps, err)
			}
		})
	}
}
