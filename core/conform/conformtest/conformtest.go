// Package conformtest runs the checks of package conform in a Go test.
package conformtest

import (
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
)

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
