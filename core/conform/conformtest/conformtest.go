// Package conformtest runs the checks of package conform in a Go test.
package conformtest

import (
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
)

// Draws returns a model's plan for a case, and some draws of one chain, each as a row.
func Draws(t *testing.T, model core.Model, c conform.Case, draws int) (core.Plan, [][]float64) {
	t.Helper()
	plan, values, err := conform.Sample(t.Context(), model, c, draws)
	if err != nil {
		t.Fatal(err)
	}
	return plan, slices.Collect(slices.Chunk(values, max(plan.Width(), 1)))
}

// Run checks a model on its example, and on any further cases.
func Run(t *testing.T, model core.Model, cases ...conform.Case) {
	t.Helper()
	for _, c := range append([]conform.Case{{}}, cases...) {
		for finding := range conform.Check(t.Context(), model, c) {
			if finding.Err != nil {
				t.Errorf("%.60q %v: %s: %v", c.CSV, c.Set, finding.Check, finding.Err)
			}
		}
	}
}
