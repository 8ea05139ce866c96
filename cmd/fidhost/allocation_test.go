package main

import (
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/plugins/binomial"
	"github.com/fidhost/fidhost/plugins/cauchyreg"
	"github.com/fidhost/fidhost/plugins/equation"
	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/intervalcensor"
	"github.com/fidhost/fidhost/plugins/ld50"
	"github.com/fidhost/fidhost/plugins/lifereg"
	"github.com/fidhost/fidhost/plugins/linreg"
	"github.com/fidhost/fidhost/plugins/mixed"
	"github.com/fidhost/fidhost/plugins/mnm"
	"github.com/fidhost/fidhost/plugins/multinomial"
	"github.com/fidhost/fidhost/plugins/negbinomial"
	"github.com/fidhost/fidhost/plugins/normal"
	"github.com/fidhost/fidhost/plugins/poisson"
	"github.com/fidhost/fidhost/plugins/sparsereg"
	"github.com/fidhost/fidhost/plugins/wavelet"
	"github.com/fidhost/fidhost/plugins/weibull"
)

// models lists every plugin. That also tells Go's test cache that the tests run their programs.
var models = map[string]core.Model{
	"binomial": binomial.Model{}, "cauchyreg": cauchyreg.Model{}, "equation": equation.Model{}, "gamma": gamma.Model{},
	"intervalcensor": intervalcensor.Model{}, "ld50": ld50.Model{}, "lifereg": lifereg.Model{}, "linreg": linreg.Model{},
	"mixed": mixed.Model{}, "mnm": mnm.Model{}, "multinomial": multinomial.Model{},
	"negbinomial": negbinomial.Model{}, "normal": normal.Model{}, "poisson": poisson.Model{},
	"sparsereg": sparsereg.Model{}, "wavelet": wavelet.Model{}, "weibull": weibull.Model{},
}

// A call may allocate, and a buffer may grow now and then. A sweep may not.
func TestNoSweepAllocates(t *testing.T) {
	const sweeps = 1000
	for name, model := range models {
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
