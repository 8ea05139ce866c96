// Package engine holds the methods that serve any model meeting a contract.
//
// An engine is written against the batch interfaces of package core, so the same
// code runs inside a Go plugin, next to the mathematics, and in the host for a
// plugin that offers the primitives alone.
package engine

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// For returns a problem's own solver, or else the engine that its contracts allow. An engine
// is also [core.Questions].
func For(problem core.Problem) (core.Solver, error) {
	if problem.Solver != nil {
		return problem.Solver, nil
	}
	if problem.Density != nil {
		p, err := newParametric(problem.Density)
		if _, refused := errors.AsType[*core.InputError](err); err != nil && !refused {
			err = fmt.Errorf("the model's density %w", err)
		}
		return p.solver(p.method, p.prepare), err
	}
	counts := problem.Counts
	if counts == nil {
		return nil, errors.New("the model offers no solver, inverse set or density")
	}
	if err := check(counts); err != nil {
		return nil, fmt.Errorf("the model's inverse set %w", err)
	}
	if counts.Common {
		return Asking(common{counts}.ask), nil
	}
	return Asking((&deconvolution{counts: counts}).ask), nil
}

func check(c *core.Counts) error {
	laws, isLaws := c.Monotone.(core.Laws)
	switch n := len(c.X); {
	case c.Monotone == nil:
		return errors.New("has no G")
	case n == 0 || len(c.Freq) != n || len(c.Raw) != n:
		return fmt.Errorf("has %d counts, %d frequencies and %d raw estimates", n, len(c.Freq), len(c.Raw))
	case c.Separable != nil && len(c.Separable.Weights) != n:
		return fmt.Errorf("has %d counts and %d weights", n, len(c.Separable.Weights))
	case slices.ContainsFunc(c.Freq, func(f float64) bool { return !(f >= 1) || f != float64(int64(f)) }):
		return errors.New("has a frequency that is not a whole number above 0")
	case isLaws && (len(laws) < n || c.Common && len(laws) == n):
		return fmt.Errorf("has %d counts and %d laws; with a common θ it needs one more for their sum", n, len(laws))
	case !(c.Min < c.Pooled && c.Pooled < c.Max):
		return fmt.Errorf("has the pooled estimate %g, which is not between %g and %g", c.Pooled, c.Min, c.Max)
	}
	return nil
}

// totals returns the number of units, and the sum of their counts.
func totals(c *core.Counts) (units, count float64) {
	return floats.Sum(c.Freq), floats.Dot(c.X, c.Freq)
}
