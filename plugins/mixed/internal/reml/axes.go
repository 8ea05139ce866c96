package reml

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/variate"
	"github.com/fidhost/fidhost/internal/small"
)

// axes are those along which a pilot's points are uncorrelated, with a standard deviation of 1.
type axes struct {
	centre []float64
	root   small.Cholesky // of the covariance; an axis is a column
}

// walker is a Metropolis-Hastings chain that moves along one axis at a time.
type walker struct {
	*axes
	solver *solver
	rng    *rand.Rand

	z, proposal, theta []float64
	log                float64 // the density at z
}

// alongAxes fits axes to a pilot, and returns the source of chains that move along them.
func (m *Model) alongAxes(ctx context.Context, start []float64, seed core.Seed) (engine.Source, error) {
	pilot := m.newWalker(nil, start, seed)
	points, err := pilot.explore(ctx)
	for _, sweeps := range []int{100, 300} {
		pilot.axes = newAxes(points)
		for i := 0; i < sweeps && err == nil; i++ {
			err = pilot.sweep(ctx)
			points = append(points, slices.Clone(pilot.z))
		}
	}
	fitted := newAxes(points)
	return func(_ context.Context, seed core.Seed) (engine.Sweeper, error) {
		w := m.newWalker(fitted, pilot.z, seed)
		for j := range w.z { // it takes any point that has a density, so that the chains start far apart
			w.try(j, w.student()-w.position(j), math.MaxFloat64)
		}
		return w, nil
	}, err
}

func (m *Model) newWalker(a *axes, start []float64, seed core.Seed) *walker {
	w := &walker{axes: a, solver: m.newSolver(), rng: seed.Rand(), z: slices.Clone(start), proposal: slices.Clone(start), theta: make([]float64, m.width())}
	w.log = w.solver.logDensity(w.z)
	return w
}

// explore is a random walk in each coordinate, whose steps grow when they are taken and shrink when
// they are not. It returns the points of its second half.
func (w *walker) explore(ctx context.Context) (points [][]float64, err error) {
	const sweeps, growth = 200, 1.2
	steps := slices.Repeat([]float64{0.5}, len(w.z))
	for range sweeps {
		for j := range w.z {
			copy(w.proposal, w.z)
			if w.proposal[j] += steps[j] * w.rng.NormFloat64(); w.decide(0) {
				steps[j] *= growth
			} else {
				steps[j] /= growth
			}
		}
		if points = append(points, slices.Clone(w.z)); core.Working(ctx) != nil {
			break
		}
	}
	return points[len(points)/2:], ctx.Err()
}

func newAxes(points [][]float64) *axes {
	dim := len(points[0])
	sample, a := mat.NewDense(len(points), dim, slices.Concat(points...)), &axes{}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, sample, nil)
	for j := range dim {
		a.centre = append(a.centre, stat.Mean(mat.Col(nil, j, sample), nil))
		row := mat.Row(nil, j, &covariance)
		row[j] *= 1 + float64(dim)/float64(len(points)) // a short pilot makes the coordinates seem more alike than they are
		a.root.Add(row)
	}
	return a
}

// Sweep implements [engine.Sweeper].
func (w *walker) Sweep(ctx context.Context) ([]float64, error) {
	err := w.sweep(ctx)
	w.solver.place(w.z)
	w.solver.factor(false)
	w.solver.record(w.theta)
	return w.theta, err
}

// tail is the degrees of freedom of the t distribution from which a position on an axis is proposed.
const tail = 3

// sweep mostly proposes a fresh position on each axis. Otherwise it takes a step, of any length down
// to a tenth, since the density is narrow in places.
func (w *walker) sweep(ctx context.Context) error {
	const fresh, wider = 0.85, 1.2 // proposals are wider than the pilot, whose tails may be too thin
	for j := range w.z {
		if w.rng.Float64() < fresh {
			from, to := w.position(j)/wider, w.student()
			w.try(j, (to-from)*wider, (tail+1)/2*math.Log((tail+to*to)/(tail+from*from)))
		} else {
			w.try(j, 2*math.Pow(0.1, w.rng.Float64())*w.rng.NormFloat64(), 0)
		}
	}
	return core.Working(ctx)
}

func (w *walker) student() float64 {
	return w.rng.NormFloat64() * math.Sqrt(tail/variate.ChiSquared(w.rng, tail))
}

// position returns where the chain is on an axis.
func (w *walker) position(axis int) float64 {
	w.root.Forward(floats.SubTo(w.proposal, w.z, w.centre))
	return w.proposal[axis]
}

// try proposes a step along an axis.
func (w *walker) try(axis int, step, logHastings float64) {
	copy(w.proposal, w.z)
	for i := axis; i < len(w.z); i++ {
		w.proposal[i] += step * w.root.Row(i)[axis]
	}
	w.decide(logHastings)
}

// decide accepts or rejects the proposal. The margin costs as much as the density, so it is only looked at last.
func (w *walker) decide(logHastings float64) (accepted bool) {
	log := w.solver.logWhole(w.proposal)
	if !(log-w.log+logHastings > -w.rng.ExpFloat64()) || w.solver.margin && w.solver.nearEdge() {
		return false
	}
	w.log = log
	copy(w.z, w.proposal)
	return true
}
