package engine

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
)

// solutions is a weighted sample of θ.
type solutions struct {
	parametric
	tuples jacobian.Tuples

	thetas, logs []float64
	origins      []int32 // each one's tuple
	top          float64 // the greatest log weight
}

// add keeps a solution, unless its weight is negligible.
func (s *solutions) add(theta []float64, log float64, tuple int) {
	const negligible = -25
	if log > s.top+negligible && log < math.Inf(1) {
		s.thetas, s.logs, s.origins = append(s.thetas, theta...), append(s.logs, log), append(s.origins, int32(tuple))
		s.top = max(s.top, log)
	}
}

// solve adds a tuple's solutions at its points.
func (s *solutions) solve(ctx context.Context, tuple int, l *lattice, count int) error {
	const batch = 1024
	rows := s.tuples.Rows[tuple]
	for from := 0; from < count; from += batch {
		var points core.Points
		var logVolumes []float64
		for index := from; index < min(from+batch, count); index++ {
			u, logVolume := l.point(index)
			points.Rows, points.X, logVolumes = append(points.Rows, rows...), append(points.X, u...), append(logVolumes, logVolume)
		}
		values, logPDFs, err := s.evaluate(ctx, rows, points, logVolumes)
		if err != nil {
			return err
		}
		for point := range slices.Chunk(values, 2+s.Width) {
			log := point[0] + point[1] - floats.Sum(logPDFs[:s.Dim]) + math.Log(s.tuples.Weights[tuple])
			s.add(point[2:], log, tuple)
			logPDFs = logPDFs[s.Dim:]
		}
	}
	return core.Working(ctx)
}

// evaluate returns, for each point that has a solution at which the data are possible,
// what Evaluate gives there with the point's log volume in place of log J, and the log
// densities of the tuple's rows.
func (s *solutions) evaluate(ctx context.Context, rows []int, points core.Points, logVolumes []float64) (values, logPDFs []float64, err error) {
	all, solved := make([]float64, len(points.X)), core.Points{}
	if err := s.Inverse(ctx, points, all); err != nil {
		return nil, nil, err
	}
	kept := logVolumes[:0]
	for i, logVolume := range logVolumes {
		z := all[i*s.Dim:][:s.Dim]
		if sum := floats.Sum(z); !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			solved.At, kept = append(solved.At, z...), append(kept, logVolume)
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
		if point[1], kept = kept[0], kept[1:]; point[0] > math.Inf(-1) {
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

func (s *solutions) resampler(rng *rand.Rand) resampler {
	through := s.weights()
	return resampler{s.thetas, floats.CumSum(through, through), rng}
}

func (r resampler) Sweep(context.Context) ([]float64, error) { return r.next(), nil }

func (r resampler) next() []float64 {
	n := len(r.through)
	i, _ := slices.BinarySearch(r.through, r.rng.Float64()*r.through[n-1])
	width := len(r.thetas) / n
	return r.thetas[i*width:][:width]
}
