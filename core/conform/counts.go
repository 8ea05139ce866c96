package conform

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/fidhost/fidhost/core"
)

var levels = []float64{1e-6, 0.01, 0.3, 0.5, 0.9, 1 - 1e-6}

// count asks questions about one row's law. It keeps the first error.
type count struct {
	*core.Counts
	ctx context.Context
	row int
	x   float64
	err error
}

func (c *count) call(f func(context.Context, core.Batch, []float64) error, x, at float64) float64 {
	answer := []float64{math.NaN()}
	if c.err == nil {
		c.err = f(c.ctx, core.Batch{Rows: []int{c.row}, X: []float64{x}, At: []float64{at}}, answer)
	}
	return answer[0]
}

func (c *count) cdf(x, theta float64) float64 { return c.call(c.Monotone.CDF, x, theta) }
func (c *count) inverse(x, u float64) float64 { return c.call(c.Monotone.Inverse, x, u) }
func (c *count) logPMF(theta float64) float64 { return c.call(c.Monotone.LogPMF, c.x, theta) }
func (c *count) inside(theta float64) bool    { return c.Min < theta && theta < c.Max }

// thetas returns values of θ that suit the row.
func (c *count) thetas() (thetas []float64) {
	for _, u := range levels {
		for _, theta := range []float64{c.inverse(c.x-1, u), c.inverse(c.x, u)} {
			if c.inside(theta) {
				thetas = append(thetas, theta)
			}
		}
	}
	return thetas
}

// eachCount checks every row, and with a common θ also their sum.
func (s *subject) eachCount(ctx context.Context, check func(*count) error) error {
	counts := s.problem.Counts
	if counts == nil {
		return errSkip
	}
	observed := append([]float64{}, counts.X...)
	if counts.Common {
		observed = append(observed, floats.Dot(counts.X, counts.Freq))
	}
	for row, x := range observed {
		c := &count{Counts: counts, ctx: ctx, row: row, x: x}
		if err := check(c); c.err != nil {
			return c.err
		} else if err != nil {
			return fmt.Errorf("row %d: %w", row+1, err)
		}
	}
	return nil
}

func (s *subject) countInverse(ctx context.Context) error {
	return s.eachCount(ctx, func(c *count) error {
		previous := c.Max
		for _, u := range levels {
			lower, upper := c.inverse(c.x-1, u), c.inverse(c.x, u)
			if !(c.Min <= lower && lower < upper && upper <= previous) {
				return fmt.Errorf("at u = %g the interval (%g, %g] is empty, out of range, or above that of a lesser u", u, lower, upper)
			}
			previous = upper
			for end, theta := range []float64{lower, upper} {
				if x := c.x - 1 + float64(end); c.inside(theta) && !(math.Abs(c.cdf(x, theta)-u) <= 1e-5*min(u, 1-u)) {
					return fmt.Errorf("G(%g, G*(%[1]g, %g)) is %g", x, u, c.cdf(x, theta))
				}
			}
		}
		return nil
	})
}

func (s *subject) countMass(ctx context.Context) error {
	return s.eachCount(ctx, func(c *count) error {
		for _, theta := range c.thetas() {
			if step, g := c.cdf(c.x, theta)-c.cdf(c.x-1, theta), math.Exp(c.logPMF(theta)); !(math.Abs(step-g) <= 1e-9) {
				return fmt.Errorf("at θ = %g, G steps by %g and the probability is %g", theta, step, g)
			}
		}
		return nil
	})
}

// batches catches the slips of array code, such as a row's values read by place and not by number.
func (s *subject) batches(ctx context.Context) error {
	var batch core.Batch
	var alone []float64
	err := s.eachCount(ctx, func(c *count) error {
		for _, u := range []float64{0.2, 0.7} {
			batch.Rows, batch.X, batch.At = append(batch.Rows, c.row), append(batch.X, c.x), append(batch.At, u)
			alone = append(alone, c.inverse(c.x, u))
		}
		return nil
	})
	if err != nil {
		return err
	}
	together := make([]float64, len(alone))
	if err := s.problem.Counts.Monotone.Inverse(ctx, batch, together); err != nil {
		return err
	}
	for i, want := range alone {
		if !scalar.EqualWithinRel(together[i], want, 1e-9) {
			return fmt.Errorf("row %d: G*(%g, %g) is %g alone and %g in a batch", batch.Rows[i]+1, batch.X[i], batch.At[i], want, together[i])
		}
	}
	return nil
}

func (s *subject) separable(ctx context.Context) error {
	if s.problem.Counts == nil || s.problem.Counts.Separable == nil {
		return errSkip
	}
	form := s.problem.Counts.Separable
	return s.eachCount(ctx, func(c *count) error {
		if c.row == len(c.X) {
			return nil
		}
		v, w, thetas := form.Weights[c.row][0], form.Weights[c.row][1], c.thetas()
		constant := func(theta float64) float64 {
			a, b := form.Basis(theta)
			if form.Truncation == nil {
				return c.logPMF(theta) - v*a - w*b
			}
			return c.logPMF(theta) - v*a - w*b + form.Truncation(theta)
		}
		for _, theta := range thetas {
			if got, want := constant(theta), constant(thetas[0]); !(math.Abs(got-want) <= 1e-6) {
				return fmt.Errorf("it leaves %g at θ = %g and %g at %g", got, theta, want, thetas[0])
			}
			next := theta + 1e-6*min(theta-c.Min, c.Max-theta)
			a, b := form.Basis(theta)
			nextA, nextB := form.Basis(next)
			g := math.Exp(max(c.logPMF(theta), c.logPMF(next)))
			for end, bound := range []float64{g * v * (nextA - a), g * w * (b - nextB)} {
				x := c.x - 1 + float64(end)
				fall := c.cdf(x, theta) - c.cdf(x, next)
				if fall > 1.001*bound+1e-11 {
					return fmt.Errorf("at θ = %g, G(%g, θ) falls by %g, past its bound of %g", theta, x, fall, bound)
				}
				if form.Slopes == nil {
					continue
				}
				slopeA, slopeB := form.Slopes(theta)
				if want := g * [2]float64{v * slopeA, w * slopeB}[end] * (next - theta); !(math.Abs(fall-want) <= 0.05*want+1e-11) {
					return fmt.Errorf("at θ = %g, G(%g, θ) falls by %g, where the slopes give %g", theta, x, fall, want)
				}
			}
		}
		return nil
	})
}
