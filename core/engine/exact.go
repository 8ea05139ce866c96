package engine

import (
	"context"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core"
)

const exact = "exact"

// solve fills in the tables that have a closed form.
func (p parametric) solve(tables []core.Table, request core.Request) {
	for i := range tables {
		t, quantile, first := &tables[i], p.Exact.Parameter, 0
		if t.Kind == core.PredictionTable {
			quantile = p.Exact.Prediction
			_, first = p.described()
		} else if t.Kind != core.ParameterTable {
			continue
		}
		t.Diagnosed, t.Known = true, Limits(t.Key.Len(), request.Level, func(j int, p float64) float64 { return quantile(first+j, p) })
	}
}

// independent is the [Source] of the closed form.
func (p parametric) independent(_ context.Context, seed core.Seed) (Sweeper, error) {
	return independent{p.Exact, seed.Rand(), make([]float64, p.Width)}, nil
}

// Limits returns the columns of an exact table, from the quantile function of each of its quantities.
func Limits(count int, level float64, quantile func(index int, p float64) float64) []core.Column {
	columns := []core.Column{{Name: "estimate"}, {Name: "lower"}, {Name: "upper"}}
	for i := range count {
		for j, p := range []float64{0.5, (1 - level) / 2, (1 + level) / 2} {
			columns[j].Numbers = append(columns[j].Numbers, quantile(i, p))
		}
	}
	return columns
}

type independent struct {
	*core.Exact
	rng   *rand.Rand
	theta []float64
}

func (c independent) Sweep(context.Context) ([]float64, error) {
	c.Draw(c.rng, c.theta)
	return c.theta, nil
}
