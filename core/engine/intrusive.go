package engine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/metropolis"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/internal/small"
)

// intrusive is section 3.1 of Hannig, Lai and Lee (2014). The coordinates are cut
// into simplexes, each with the mass (3.3), which needs F and f but no derivative.
//
// The paper's chain steps to a simplex that shares a face. That alone crosses a fine
// mesh so slowly that it needs a coarse one, and is biased. Here each sweep also
// proposes the simplex under a draw from a fitted mixture, so the mesh can be fine.
func (p parametric) intrusive(ctx context.Context, request core.Request) (Source, error) {
	const trialStep, stepsPerDeviation = 1e-4, 50
	count, err := wholeOption(request, "tuples", 1000, maxTuples)
	if err != nil {
		return nil, err
	}
	s := simplexes{parametric: p, tuples: jacobian.Choose(p.Freq, p.Dim, count, request.Seed.Derive("tuples").Rand())}
	s.used = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.tuples.Rows...))))
	for _, tuple := range s.tuples.Rows {
		for j, row := range tuple {
			tuple[j], _ = slices.BinarySearch(s.used, row)
		}
	}

	s.mesh = slices.Repeat(mesh{trialStep}, p.Dim)
	mode, err := metropolis.Climb(ctx, s.density(), p.Starts[:p.Dim])
	if err != nil {
		return nil, err
	}
	s.mesh = make(mesh, p.Dim)
	for i := range s.mesh {
		s.mesh[i] = floats.Norm(mat.Row(nil, i, mode.Basis), 2) / stepsPerDeviation
	}
	sampler, err := p.fitProposals(ctx, s.density(), request)
	return sourceOf(sampler, s.mesh.cross), err
}

// simplexes is a mesh, with the tuples that give its simplexes their mass.
type simplexes struct {
	parametric
	mesh   mesh
	used   []int           // the rows that are in a tuple
	tuples jacobian.Tuples // of indices in used
}

// density is constant in each simplex. A point carries its own θ.
func (s simplexes) density() metropolis.Target {
	return s.target(func(ctx context.Context, z, values []float64) error {
		for z := range slices.Chunk(z, s.Dim) {
			if !math.IsInf(values[0], -1) {
				var err error
				if values[0], values[1], err = s.mass(ctx, z); err != nil {
					return err
				}
			}
			values = values[2+s.Width:]
		}
		return nil
	})
}

// mass returns two logarithms whose sum is that of (3.3) for the simplex that holds z.
// Its centre is the mean of its p + 1 vertices, which the paper divides by p.
func (s simplexes) mass(ctx context.Context, z []float64) (logLikelihood, logVolumes float64, err error) {
	p, rows, stride := s.Dim, len(s.used), 2+s.Width
	vertices, _ := s.mesh.simplex(z)
	centre := make([]float64, p)
	for _, vertex := range vertices {
		floats.AddScaled(centre, 1/float64(p+1), vertex)
	}
	values := make([]float64, (p+2)*stride)
	if err := s.Evaluate(ctx, core.Points{At: slices.Concat(append(vertices, centre)...)}, values); err != nil {
		return 0, 0, err
	}
	points := core.Points{At: make([]float64, 0, (p+2)*rows*s.Width)}
	for point := range slices.Chunk(values, stride) {
		if math.IsInf(point[0], -1) {
			return point[0], 0, nil
		}
		for _, j := range s.used {
			points.At, points.Rows, points.X = append(points.At, point[2:]...), append(points.Rows, j), append(points.X, s.Y[j])
		}
	}
	split, answers := (p+1)*rows, make([]float64, (p+2)*rows)
	if err := s.CDF(ctx, core.Points{At: points.At[:split*s.Width], Rows: points.Rows[:split], X: points.X[:split]}, answers[:split]); err != nil {
		return 0, 0, err
	}
	if err := s.LogPDF(ctx, core.Points{At: points.At[split*s.Width:], Rows: points.Rows[split:], X: points.X[split:]}, answers[split:]); err != nil {
		return 0, 0, err
	}

	// A row's edges, over its density: the product then needs no row left out.
	edges, square, sum := make([]float64, rows*p), make([]float64, p*p), 0.0
	for i := range rows {
		for j, scale := 0, math.Exp(-answers[split+i]); j < p; j++ {
			// Rounding over a tiny density would make a peak from which no chain returns.
			if from, to := answers[j*rows+i], answers[(j+1)*rows+i]; math.Abs(to-from) > 1e-14*to {
				edges[i*p+j] = (to - from) * scale
			}
		}
	}
	for k, tuple := range s.tuples.Rows {
		for j, i := range tuple {
			copy(square[j*p:], edges[i*p:][:p])
		}
		sum += s.tuples.Weights[k] * small.Solve(square, nil, p)
	}
	return values[(p+1)*stride], math.Log(sum), nil
}
