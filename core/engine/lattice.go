package engine

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// lattice places one tuple's points u in the unit cube.
//
// It is a Kronecker sequence with a random shift. Unlike the paper's Hammersley set,
// that makes the tuples independent, which gives an estimate of the error. As step 2
// of the paper's section 3.3 suggests, the points can be made denser where the
// likelihood is: by an affine map of their logits, which spares every eighth point.
type lattice struct {
	steps, shifts []float64

	mean []float64 // nil if the points are uniform
	root mat.TriDense
}

const spared = 8

// newLattice steps by the powers of the root of xᵈ⁺¹ = x + 1, which for d = 1 is the golden ratio.
func newLattice(dim int, rng *rand.Rand) *lattice {
	l, root := &lattice{}, 1.5
	for range 40 {
		root = math.Pow(1+root, 1/float64(dim+1))
	}
	for i := range dim {
		l.steps, l.shifts = append(l.steps, math.Pow(root, -float64(i+1))), append(l.shifts, rng.Float64())
	}
	return l
}

func logit(u float64) float64 {
	u = min(max(u, 0x1p-53), 1-0x1p-53)
	return math.Log(u / (1 - u))
}

// focus fits the map to the u that some draws of θ give the rows.
func (l *lattice) focus(ctx context.Context, d *core.Density, rows []int, thetas []float64) error {
	const spread = 0.7 // a logistic of this scale is a little wider than a standard normal
	if thetas == nil {
		return nil
	}
	var points core.Points
	for theta := range slices.Chunk(thetas, d.Width) {
		for _, row := range rows {
			points.At, points.Rows, points.X = append(points.At, theta...), append(points.Rows, row), append(points.X, d.Y[row])
		}
	}
	logits := make([]float64, len(points.X))
	if err := d.CDF(ctx, points, logits); err != nil {
		return err
	}
	for i, u := range logits {
		logits[i] = logit(u)
	}
	sample := mat.NewDense(len(logits)/d.Dim, d.Dim, logits)
	var covariance mat.SymDense
	var factor mat.Cholesky
	stat.CovarianceMatrix(&covariance, sample, nil)
	covariance.ScaleSym(spread*spread, &covariance)
	if factor.Factorize(&covariance) && factor.Cond() < 1e14 {
		factor.LTo(&l.root)
		for j := range d.Dim {
			l.mean = append(l.mean, stat.Mean(mat.Col(nil, j, sample), nil))
		}
	}
	return nil
}

// point returns the u with an index, and the log of the volume that it stands for.
func (l *lattice) point(index int) (u []float64, logVolume float64) {
	logDensity := func(x float64) float64 { return -math.Abs(x) - 2*math.Log1p(math.Exp(-math.Abs(x))) }
	u = make([]float64, len(l.steps))
	own, logRatio := make([]float64, len(u)), 0.0 // the ratio is of the mapped density to the uniform
	for i, step := range l.steps {
		_, v := math.Modf(l.shifts[i] + float64(index)*step)
		x := logit(v)
		if l.mean != nil {
			centre := l.mean[i]
			for j := range i {
				centre += l.root.At(i, j) * own[j]
			}
			if own[i] = (x - centre) / l.root.At(i, i); index%spared != 0 {
				own[i], x = x, centre+l.root.At(i, i)*x
			}
			logRatio += logDensity(own[i]) - math.Log(l.root.At(i, i)) - logDensity(x)
		}
		u[i] = min(max(1/(1+math.Exp(-x)), 0x1p-1000), 1-0x1p-53)
	}
	return u, -math.Log((1 + (spared-1)*math.Exp(logRatio)) / spared)
}
