package engine

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"golang.org/x/sync/errgroup"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
)

const (
	maxTuples = 100_000
	maxPoints = 1e9 // over all tuples

	// leastTuples are enough to estimate the error from.
	leastTuples = 20
)

// wholeOption returns an option that is a count from leastTuples to most.
func wholeOption(request core.Request, name string, otherwise, most int) (int, error) {
	x, given := request.Options.Numbers[name]
	switch {
	case !given:
		return otherwise, nil
	case x < leastTuples || x > float64(most):
		return 0, core.Refuse("--set %s=%.0f: give a number from %d to %d", name, x, leastTuples, most)
	}
	return int(x), nil
}

// nonintrusive is section 3.3 of Hannig, Lai and Lee (2014). It solves K tuples of
// rows at M low-discrepancy points each, and weights each solution by the likelihood
// of the other rows. The chains resample that, and it returns what it is worth.
//
// If K or M is not given, it doubles until the sample is worth enough or the work is too great.
func (p parametric) nonintrusive(ctx context.Context, request core.Request) (_ Source, effective float64, err error) {
	const firstTuples, firstPoints, mostSolutions, mostRows = 100, 64, 1e6, 1e9
	count, err := wholeOption(request, "tuples", 0, maxTuples)
	if err != nil {
		return nil, 0, err
	}
	points, err := wholeOption(request, "points", 0, maxPoints/cmp.Or(count, firstTuples))
	if err != nil {
		return nil, 0, err
	}
	rng := request.Seed.Derive("tuples").Rand()
	var guide *solutions
	for k, m, round := cmp.Or(count, firstTuples), cmp.Or(points, firstPoints), 0; ; round++ {
		// Two small rounds find where to put the points, in place of the paper's MLE.
		size := [2]int{k, m}
		if round < 2 && p.CDF != nil {
			size = [2]int{firstTuples, firstPoints}
		}
		s, err := p.solveAll(ctx, size[0], size[1], guide, rng, request.Threads)
		if err != nil {
			return nil, 0, err
		}
		if effective = s.effective(); len(s.logs) > 0 {
			guide = s
		}
		if round < 2 && p.CDF != nil {
			continue
		}
		growth := int(min(max(2, 2.5*request.ESS/effective), 8, mostSolutions/float64(k*m), mostRows/float64(k*m*len(p.Y))))
		switch {
		case effective < 2*request.ESS && growth > 1 && count == 0:
			k *= growth
		case effective < 2*request.ESS && growth > 1 && points == 0:
			m *= growth
		case effective == 0:
			return nil, 0, core.Refuse("no tuple of rows gave parameters that the other rows allow; raise --set tuples and points, or leave out --method")
		default:
			return func(_ context.Context, seed core.Seed) (Sweeper, error) { return s.resampler(seed.Rand()), nil }, effective, nil
		}
	}
}

// solveAll makes a sample of k tuples by m points, which it places by an earlier sample if it can.
func (p parametric) solveAll(ctx context.Context, k, m int, earlier *solutions, rng *rand.Rand, threads int) (*solutions, error) {
	s := &solutions{parametric: p, tuples: jacobian.Sample(p.Freq, p.Dim, k, rng), top: math.Inf(-1)}
	var thetas []float64
	if earlier != nil && p.CDF != nil {
		r := earlier.resampler(rng)
		for range 20 * p.Dim {
			thetas = append(thetas, r.next()...)
		}
	}
	// The tuples of a wave are solved apart and added in order, so the threads change nothing.
	const wave = 64
	for first := 0; first < k; first += wave {
		var group errgroup.Group
		group.SetLimit(max(threads, 1))
		parts := make([]solutions, min(wave, k-first))
		for i := range parts {
			parts[i] = solutions{parametric: p, tuples: s.tuples, top: s.top}
			l := newLattice(p.Dim, rng)
			group.Go(func() error {
				if err := l.focus(ctx, p.Density, s.tuples.Rows[first+i], thetas); err != nil {
					return err
				}
				return parts[i].solve(ctx, first+i, l, m)
			})
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		for i, part := range parts {
			for j, log := range part.logs {
				s.add(part.thetas[j*p.Width:][:p.Width], log, first+i)
			}
		}
	}
	return s, nil
}
