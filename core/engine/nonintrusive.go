package engine

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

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
// If M is not given, it doubles until the sample is worth enough or the work is too great.
func (p parametric) nonintrusive(ctx context.Context, request core.Request) (_ source, effective float64, err error) {
	const firstPoints, mostSolutions, mostRows = 64, 2e6, 1e9
	count, err := wholeOption(request, "tuples", 100, maxTuples)
	if err != nil {
		return nil, 0, err
	}
	given, err := wholeOption(request, "points", 0, maxPoints/count)
	if err != nil {
		return nil, 0, err
	}
	rng := request.Seed.Derive("tuples").Rand()
	s := solutions{parametric: p, tuples: jacobian.Sample(p.Freq, p.Dim, count, rng), lattice: newLattice(p.Dim, count, rng), top: math.Inf(-1)}
	for from, to := 0, cmp.Or(given, firstPoints); ; from, to = to, 2*to {
		for k := range count {
			if err := s.solve(ctx, k, from, to); err != nil {
				return nil, 0, err
			}
		}
		next := float64(2 * to * count)
		if effective = s.effective(); given > 0 || effective >= 2*request.ESS || next > mostSolutions || next*float64(len(p.Y)) > mostRows {
			break
		}
	}
	if len(s.logs) == 0 {
		return nil, 0, core.Refuse("no tuple had a solution with any likelihood; raise --set tuples and points, or leave out --method")
	}
	through := s.weights()
	floats.CumSum(through, through)
	return func(_ context.Context, seed core.Seed) (sweeper, error) {
		return resampler{s.thetas, through, seed.Rand()}, nil
	}, effective, nil
}

// lattice is a Kronecker sequence in the unit cube, with a random shift for each
// tuple. Unlike the paper's Hammersley set it can be extended, and the shifts make
// the tuples independent, which gives an estimate of the error.
type lattice struct{ steps, shifts []float64 }

// newLattice steps by the powers of the root of xᵈ⁺¹ = x + 1, which for d = 1 is the golden ratio.
func newLattice(dim, tuples int, rng *rand.Rand) (l lattice) {
	root := 1.5
	for range 60 {
		root = math.Pow(1+root, 1/float64(dim+1))
	}
	for i := range dim {
		l.steps = append(l.steps, math.Pow(root, -float64(i+1)))
	}
	for range dim * tuples {
		l.shifts = append(l.shifts, rng.Float64())
	}
	return l
}

func (l lattice) appendPoint(u []float64, tuple, index int) []float64 {
	for i, step := range l.steps {
		_, x := math.Modf(l.shifts[tuple*len(l.steps)+i] + float64(index)*step)
		u = append(u, max(x, 0x1p-53))
	}
	return u
}

// solutions is a weighted sample of θ.
type solutions struct {
	parametric
	tuples  jacobian.Tuples
	lattice lattice

	thetas, logs []float64
	origins      []int32 // each one's tuple
	top          float64 // the greatest log weight
}

// solve adds a tuple's solutions at some of its points.
func (s *solutions) solve(ctx context.Context, tuple, from, to int) error {
	const batch, negligible = 1024, -25
	rows := s.tuples.Rows[tuple]
	for ; from < to; from += batch {
		var points core.Points
		for index := from; index < min(from+batch, to); index++ {
			points.Rows, points.X = append(points.Rows, rows...), s.lattice.appendPoint(points.X, tuple, index)
		}
		values, logPDFs, err := s.evaluate(ctx, rows, points)
		if err != nil {
			return err
		}
		for point := range slices.Chunk(values, 2+s.Width) {
			log := point[0] - floats.Sum(logPDFs[:s.Dim]) + math.Log(s.tuples.Weights[tuple])
			if logPDFs = logPDFs[s.Dim:]; log > s.top+negligible && log < math.Inf(1) {
				s.thetas, s.logs, s.origins = append(s.thetas, point[2:]...), append(s.logs, log), append(s.origins, int32(tuple))
				s.top = max(s.top, log)
			}
		}
	}
	return ctx.Err()
}

// evaluate returns, for each point that has a solution at which the data are possible,
// what Evaluate gives there and the log densities of the tuple's rows.
func (s *solutions) evaluate(ctx context.Context, rows []int, points core.Points) (values, logPDFs []float64, err error) {
	all, solved := make([]float64, len(points.X)), core.Points{}
	if err := s.Inverse(ctx, points, all); err != nil {
		return nil, nil, err
	}
	for z := range slices.Chunk(all, s.Dim) {
		if sum := floats.Sum(z); !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			solved.At = append(solved.At, z...)
		}
	}
	if all = make([]float64, len(solved.At)/s.Dim*(2+s.Width)); len(all) == 0 {
		return nil, nil, nil
	}
	if err := s.Evaluate(ctx, solved, all); err != nil {
		return nil, nil, err
	}
	var tuple core.Points
	for point := range slices.Chunk(all, 2+s.Width) {
		if point[0] > math.Inf(-1) {
			values = append(values, point...)
			for _, row := range rows {
				tuple.At, tuple.Rows, tuple.X = append(tuple.At, point[2:]...), append(tuple.Rows, row), append(tuple.X, s.Y[row])
			}
		}
	}
	if logPDFs = make([]float64, len(tuple.X)); len(logPDFs) == 0 {
		return nil, nil, nil
	}
	return values, logPDFs, s.LogPDF(ctx, tuple, logPDFs)
}

// weights returns the weights, which add up to 1.
func (s *solutions) weights() []float64 {
	weights := make([]float64, len(s.logs))
	for i, log := range s.logs {
		weights[i] = math.Exp(log - s.top)
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// effective returns how many independent draws the sample is worth: the least of
// Kish's size, and of what the spread among tuples implies for the 5%, 50% and 95%
// points of each parameter.
func (s *solutions) effective() float64 {
	if len(s.logs) == 0 {
		return 0
	}
	weights, count := s.weights(), float64(len(s.tuples.Rows))
	least := 1 / floats.Dot(weights, weights)
	values, order := make([]float64, len(weights)), make([]int, len(weights))
	for j := range s.Names {
		for i := range values {
			values[i] = s.thetas[i*s.Width+j]
		}
		floats.Argsort(values, order)
		for _, p := range []float64{0.05, 0.5, 0.95} {
			errors, below := make([]float64, len(s.tuples.Rows)), 0.0
			for _, i := range order {
				inside := min(weights[i], max(0, p-below))
				errors[s.origins[i]] += inside - p*weights[i]
				below += weights[i]
			}
			least = min(least, p*(1-p)/floats.Dot(errors, errors)*(count-1)/count)
		}
	}
	return least
}

// resampler draws from a weighted sample.
type resampler struct {
	thetas, through []float64
	rng             *rand.Rand
}

func (r resampler) Sweep(context.Context) ([]float64, error) {
	n := len(r.through)
	i, _ := slices.BinarySearch(r.through, r.rng.Float64()*r.through[n-1])
	width := len(r.thetas) / n
	return r.thetas[i*width:][:width], nil
}
