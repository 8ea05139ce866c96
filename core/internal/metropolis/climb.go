package metropolis

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/internal/newton"
)

// Mode is a peak of a density.
type Mode struct {
	Z   []float64
	Log float64 // the log density there

	// Basis has a column for each principal axis, about one standard deviation long.
	Basis *mat.Dense
}

// Climb goes from z to a mode by Newton's method. Its differences span half a
// standard deviation along each axis as last estimated, so they suit any scale and
// pass over kinks. At an edge of the support it stops, with what it has.
func Climb(ctx context.Context, target Target, z []float64) (Mode, error) {
	const steps, firstNarrowings = 100, 23
	p := target.Dim
	m := Mode{Z: slices.Clone(z), Basis: mat.NewDense(p, p, nil)}
	for i := range p {
		m.Basis.Set(i, i, 1)
	}
	c := climber{points: points{Target: target}, Mode: &m, narrowings: firstNarrowings}
	if err := c.enter(ctx); err != nil {
		return m, err
	}
	err := newton.Surface{
		Step:    func([]float64) ([]float64, float64, error) { return c.step(ctx) },
		Heights: func(z []float64, _ float64, dst []float64) error { return c.heights(ctx, z, dst) },
		Settled: func(gain float64) bool { return c.settled && gain < 0.01 },
	}.Climb(ctx, m.Z, steps, []float64{2, 1, 0.5, 0.2, 0.05, 0.01, 0.001})
	if errors.Is(err, newton.ErrUnsettled) {
		err = nil
	}
	return m, err
}

type climber struct {
	points
	*Mode
	narrowings int  // how many more times the basis may shrink
	settled    bool // the basis was about right at the last step
}

// step returns Newton's, or nil at an edge. It shrinks the basis until the differences have a density.
func (c *climber) step(ctx context.Context) (step []float64, height float64, err error) {
	const laterNarrowings = 3
	for ; c.narrowings > 0; c.narrowings-- {
		gradient, curvature, err := c.differences(ctx)
		if err != nil || math.IsInf(c.Log, -1) {
			return nil, c.Log, err
		}
		var eigen mat.EigenSym
		if gradient != nil && eigen.Factorize(curvature, true) {
			c.narrowings = min(c.narrowings, laterNarrowings)
			step, c.settled = c.turn(&eigen, gradient)
			break
		}
		c.Basis.Scale(0.25, c.Basis)
	}
	return step, c.Log, nil
}

// enter moves a start that has no density to the nearest point along an axis that has. A start
// from two close values, say, leaves a far censored one a probability that underflows.
func (c *climber) enter(ctx context.Context) error {
	const furthest = 64
	for step := 0.0; step <= furthest; step = max(2*step, 1) {
		c.reset(1 + (2*c.Dim-1)*int(min(step, 1)))
		best := 0
		for i := range c.len() {
			copy(c.at(i), c.Z)
			c.at(i)[i/2] += step * float64(1-2*(i%2))
		}
		if err := c.evaluate(ctx); err != nil {
			return err
		}
		for i := range c.len() {
			if c.log(i) > c.log(best) {
				best = i
			}
		}
		if !math.IsInf(c.log(best), -1) {
			copy(c.Z, c.at(best))
			break
		}
	}
	return nil
}

// differences returns the gradient and the negative Hessian in the basis, or nil if
// a point that they need has no density.
func (c *climber) differences(ctx context.Context) (gradient []float64, curvature *mat.SymDense, err error) {
	const h = 0.5
	p := c.Dim
	c.reset(1 + p*(p+1))
	copy(c.at(0), c.Z)
	pair := func(i, j int) int { return 1 + i*(i+1) + 2*j } // where the points along i and j ≤ i are
	for i := range p {
		for j := range i + 1 {
			for k, z := range c.Z {
				step := h * c.Basis.At(k, i)
				if j < i {
					step += h * c.Basis.At(k, j)
				}
				c.at(pair(i, j))[k], c.at(pair(i, j) + 1)[k] = z+step, z-step
			}
		}
	}
	if err := c.evaluate(ctx); err != nil {
		return nil, nil, err
	}

	c.Log = c.log(0)
	drop := func(i, j int) float64 { return (2*c.Log - c.log(pair(i, j)) - c.log(pair(i, j)+1)) / (h * h) }
	gradient, curvature = make([]float64, p), mat.NewSymDense(p, nil)
	for i := range p {
		gradient[i] = (c.log(pair(i, i)) - c.log(pair(i, i)+1)) / (2 * h)
		curvature.SetSym(i, i, drop(i, i))
		for j := range i {
			curvature.SetSym(i, j, (drop(i, j)-drop(i, i)-drop(j, j))/2)
		}
	}
	if size := mat.Norm(curvature, 1); !(size < 1e100) {
		return nil, nil, nil
	}
	return gradient, curvature, nil
}

// turn moves the basis to the axes of the curvature. It returns Newton's step, and
// whether the basis was about right.
func (c *climber) turn(eigen *mat.EigenSym, gradient []float64) (step []float64, settled bool) {
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	c.Basis.Mul(c.Basis, &axes)
	step, settled = make([]float64, c.Dim), true
	for j, value := range eigen.Values(nil) {
		value = max(math.Abs(value), 0.1) // uphill even where the density is convex, and not too far
		settled = settled && value > 0.5 && value < 2
		axis := mat.Col(nil, j, c.Basis)
		floats.AddScaled(step, floats.Dot(mat.Col(nil, j, &axes), gradient)/value, axis)
		floats.Scale(1/math.Sqrt(min(value, 1e3)), axis)
		c.Basis.SetCol(j, axis)
	}
	return step, settled
}

// heights gives the log density at some points, in one call of the model.
func (c *climber) heights(ctx context.Context, z, dst []float64) error {
	c.reset(len(dst))
	for i := range dst {
		copy(c.at(i), z[i*c.Dim:])
	}
	err := c.evaluate(ctx)
	for i := range dst {
		dst[i] = c.log(i)
		c.Log = max(c.Log, dst[i])
	}
	return err
}
