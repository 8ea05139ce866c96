package newton

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Peak is the top of a log density, or of a log likelihood.
type Peak struct {
	Z   []float64
	Log float64 // the height there

	// Basis has a column for each principal axis, about one standard deviation long.
	Basis *mat.Dense
}

// Differences is a surface of which only the heights are known. Its differences span half a standard
// deviation along each axis as last estimated, so they suit any scale and pass over kinks.
type Differences struct {
	// Heights sets dst to those of some points, which are end to end. It gives -Inf outside the support.
	Heights func(points, dst []float64) error

	// Level says that the surface may be level along some axes. The climb then ends when it gains
	// little, and does not wait for the axes to find their length.
	Level bool
}

// OneByOne makes the Heights of [Differences] from a function of one point. It takes NaN and +Inf for -Inf.
func OneByOne(height func(x []float64) float64) func(points, dst []float64) error {
	return func(points, dst []float64) error {
		width := len(points) / len(dst)
		for i := range dst {
			if dst[i] = height(points[i*width:][:width]); !(dst[i] < math.Inf(1)) {
				dst[i] = math.Inf(-1)
			}
		}
		return nil
	}
}

// Climb goes from z to a peak. The basis is a guess of the peak's, or nil for the coordinates' own. At an
// edge of the support it stops, with what it has.
func (d Differences) Climb(ctx context.Context, z []float64, basis *mat.Dense) (Peak, error) {
	const steps, firstNarrowings, littleGain = 100, 23, 0.01
	peak := Peak{Z: slices.Clone(z), Basis: mat.NewDense(len(z), len(z), nil)}
	for i := range z {
		peak.Basis.Set(i, i, 1)
	}
	if basis != nil {
		peak.Basis.Copy(basis)
	}
	c := climber{surface: d, Peak: &peak, narrowings: firstNarrowings}
	if err := c.enter(); err != nil {
		return peak, err
	}
	idle := 0 // steps in a row that gained little
	err := Surface{
		Step:    func([]float64) ([]float64, float64, error) { return c.step() },
		Heights: func(z []float64, _ float64, dst []float64) error { return c.heights(z, dst) },
		Settled: func(gain float64) bool {
			const patience = 3
			if idle++; !(gain < littleGain) {
				idle = 0
			}
			return c.settled && idle > 0 || d.Level && idle == patience
		},
	}.Climb(ctx, peak.Z, steps, []float64{2, 1, 0.5, 0.2, 0.05, 0.01, 0.001})
	if errors.Is(err, ErrUnsettled) {
		err = nil
	}
	return peak, err
}

// Measure returns a point as if it were a peak, with the axes of the curvature there. The basis is a guess of those.
func (d Differences) Measure(z []float64, basis *mat.Dense) (Peak, error) {
	const rounds, narrowings = 4, 8
	c := climber{surface: d, Peak: &Peak{Z: slices.Clone(z), Basis: mat.DenseCopyOf(basis)}, narrowings: narrowings}
	for range rounds {
		if step, _, err := c.step(); err != nil || step == nil || c.settled {
			return *c.Peak, err
		}
	}
	return *c.Peak, nil
}

type climber struct {
	*Peak
	surface      Differences
	points, logs []float64 // that were last evaluated
	narrowings   int       // how many more times the basis may shrink
	settled      bool      // the basis was about right at the last step
}

// reset makes room for n points.
func (c *climber) reset(n int) {
	c.points, c.logs = slices.Grow(c.points[:0], n*len(c.Z))[:n*len(c.Z)], slices.Grow(c.logs[:0], n)[:n]
}

func (c *climber) at(i int) []float64 { return c.points[i*len(c.Z):][:len(c.Z)] }

// step returns Newton's, or nil at an edge. It shrinks the basis until the differences have a density.
func (c *climber) step() (step []float64, height float64, err error) {
	const laterNarrowings = 3
	for ; c.narrowings > 0; c.narrowings-- {
		gradient, curvature, err := c.differences()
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
func (c *climber) enter() error {
	const furthest = 64
	for step := 0.0; step <= furthest; step = max(2*step, 1) {
		c.reset(1 + (2*len(c.Z)-1)*int(min(step, 1)))
		best := 0
		for i := range c.logs {
			copy(c.at(i), c.Z)
			c.at(i)[i/2] += step * float64(1-2*(i%2))
		}
		if err := c.surface.Heights(c.points, c.logs); err != nil {
			return err
		}
		for i := range c.logs {
			if c.logs[i] > c.logs[best] {
				best = i
			}
		}
		if !math.IsInf(c.logs[best], -1) {
			copy(c.Z, c.at(best))
			break
		}
	}
	return nil
}

// differences returns the gradient and the negative Hessian in the basis, or nil if
// a point that they need has no density.
func (c *climber) differences() (gradient []float64, curvature *mat.SymDense, err error) {
	const h = 0.5
	p := len(c.Z)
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
	if err := c.surface.Heights(c.points, c.logs); err != nil {
		return nil, nil, err
	}

	c.Log = c.logs[0]
	drop := func(i, j int) float64 { return (2*c.Log - c.logs[pair(i, j)] - c.logs[pair(i, j)+1]) / (h * h) }
	gradient, curvature = make([]float64, p), mat.NewSymDense(p, nil)
	for i := range p {
		gradient[i] = (c.logs[pair(i, i)] - c.logs[pair(i, i)+1]) / (2 * h)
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
	step, settled = make([]float64, len(c.Z)), true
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

// heights evaluates the points along a step, and keeps the highest.
func (c *climber) heights(z, dst []float64) error {
	err := c.surface.Heights(z, dst)
	c.Log = max(c.Log, slices.Max(dst))
	return err
}
