package lifereg

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/newton"
)

// newDensity finds the mode, and with it the leverages, which depend on each other.
func newDensity(ctx context.Context, s *sample) (*density, error) {
	const steps = 200
	unbounded := core.Refuse("the data do not bound every parameter, as when the failures lie exactly on the fitted line; give a formula with fewer terms, or use --set family=exponential")
	d := &density{sample: s, tempering: 1 - 0.5/float64(s.dim())}
	d.start()
	c, taken := newCurvature(d), 0
	err := newton.Surface{
		Step: func(mode []float64) ([]float64, float64, error) {
			step, ok := c.measure()
			if !ok {
				return nil, 0, unbounded
			}
			return append(step, 0)[:len(mode)], d.height(mode), nil // a τ that is known stays
		},
		Heights: newton.FirstUphill(d.height),
		Settled: func(gain float64) bool {
			taken++
			return c.setLeverages() < 1e-2 && gain < 1e-4 || taken > steps/2 && gain < 0.01
		},
	}.Climb(ctx, d.mode, steps, newton.Halvings())
	if errors.Is(err, newton.ErrUnsettled) {
		err = unbounded
	}
	d.axes = c.axes
	return d, err
}

// start puts the mode at the least squares fit of the rows' ends, with a σ at which no row is far out.
func (d *density) start() {
	q := d.basis.Width
	d.buffers.New = func() any { return new([2 * block]float64) }
	d.columns, d.mode = make([][]float64, q), make([]float64, q+1)
	y, freq := make([]float64, len(d.rows)), make([]float64, len(d.rows))
	for i, r := range d.rows {
		y[i], freq[i] = r.anchor(), r.freq
		for j, x := range d.basis.Row(r.index) {
			d.columns[j] = append(d.columns[j], x)
		}
	}
	for j, column := range d.columns {
		d.mode[j] = stat.Mean(floats.MulTo(make([]float64, len(y)), column, y), freq)
		floats.AddScaled(y, -d.mode[j], column)
	}
	sigma := max(stat.PopStdDev(y, freq), floats.Norm(y, math.Inf(1))/4)
	for _, r := range d.rows {
		if r.isTwoSided() {
			sigma = max(sigma, (r.hi-r.lo)/4)
		}
	}
	if d.fixed {
		sigma = 1
	}
	floats.Scale(1/sigma, d.mode)
	d.mode[q] = 1 / sigma

	for i := range d.rows {
		d.rows[i].leverage = float64(d.dim()) / float64(len(d.rows))
	}
	d.totalLeverage()
	for i := 0; i < len(d.times) && !d.linear; i++ {
		d.logTimes += d.freq[i] * math.Log(d.times[i])
	}
}

// totalLeverage adds up that of the rows that count as exact. They have at most one each.
func (d *density) totalLeverage() {
	d.exactLeverage = 0
	for _, r := range d.rows {
		if r.isExact() || r.tied {
			d.exactLeverage += r.leverage
		}
	}
	d.exactLeverage = min(d.exactLeverage, d.exact)
}

// power returns that of τ in the density of γ and log τ.
func (d *density) power() float64 { return d.exact - d.exactLeverage + 1 }

func (d *density) height(natural []float64) float64 {
	q := d.basis.Width
	sum := d.power() * math.Log(natural[q])
	for i := range d.rows {
		logL, logJ := d.terms(&d.rows[i], floats.Dot(d.basis.Row(d.rows[i].index), natural[:q]), natural[q])
		sum += logL + logJ
	}
	return sum
}

// curvature is the information at the mode, as a sum over the rows. A row depends only on the error
// at its anchor and on τ, so its part comes from differences in those two.
type curvature struct {
	*density
	roots, spreads []float64 // each row's part is the square of a vector, and a weight on τ
	axes           *mat.TriDense
}

func newCurvature(d *density) *curvature {
	return &curvature{density: d, roots: make([]float64, len(d.rows)*d.dim()), spreads: make([]float64, len(d.rows))}
}

// measure returns Newton's step, and reports whether there is one.
func (c *curvature) measure() ([]float64, bool) {
	q, p := c.basis.Width, c.dim()
	tau, gradient, ownWeight := c.mode[q], make([]float64, q+1), c.power()/(c.mode[q]*c.mode[q])
	gradient[q] = c.power() / tau
	for i := range c.rows {
		r := &c.rows[i]
		x, root := c.basis.Row(r.index), c.roots[i*p:][:p]
		slope, stretch, bend, spread := c.differences(r, floats.Dot(x, c.mode[:q]), tau)
		floats.AddScaled(gradient[:q], -slope, x)
		gradient[q] += slope*r.anchor() + stretch
		if floats.ScaleTo(root[:q], -math.Sqrt(bend[0]), x); !c.fixed {
			root[q] = math.Sqrt(bend[0]) * (r.anchor() + bend[1])
		}
		c.spreads[i], ownWeight = spread, ownWeight+spread
	}
	information := mat.NewSymDense(p, nil)
	blas64.Syrk(blas.Trans, 1, mat.NewDense(len(c.rows), p, c.roots).RawMatrix(), 0, information.RawSymmetric())
	if !c.fixed {
		information.SetSym(q, q, information.At(q, q)+ownWeight)
	}
	var cholesky mat.Cholesky
	if sum := floats.Sum(gradient); sum-sum != 0 || !cholesky.Factorize(information) {
		return nil, false
	}
	c.axes = new(mat.TriDense)
	step := mat.NewVecDense(p, nil)
	cholesky.UTo(c.axes)
	_ = c.axes.InverseTri(c.axes) // τ and γ may differ much in size, which is no fault
	step.MulVec(c.axes.T(), mat.NewVecDense(p, gradient[:p]))
	step.MulVec(c.axes, step)
	return step.RawVector().Data, true
}

// differences returns a row's derivatives in its error and in τ. Its curvature, made positive if need be,
// is bend[0]·(d error + bend[1]·dτ)² + spread·dτ².
func (c *curvature) differences(r *row, eta, tau float64) (slope, stretch float64, bend [2]float64, spread float64) {
	const h = 1e-3
	k := h * tau
	at := func(shift, dTau float64) float64 {
		logL, logJ := c.terms(r, eta-shift+dTau*r.anchor(), tau+dTau)
		return logL + logJ
	}
	middle, above, below := at(0, 0), at(h, 0), at(-h, 0)
	slope, bend[0] = (above-below)/(2*h), max((2*middle-above-below)/(h*h), 1e-9*r.freq)
	if c.fixed || math.IsInf(r.entry, -1) && (r.isExact() || !r.isTwoSided()) {
		return slope, 0, bend, 0
	}
	wider, narrower := at(0, k), at(0, -k)
	own := max((2*middle-wider-narrower)/(k*k), 0)
	cross := (above + below + wider + narrower - 2*middle - at(h, k) - at(-h, -k)) / (2 * h * k)
	limit := math.Sqrt(own / bend[0])
	bend[1] = min(max(cross/bend[0], -limit), limit)
	return slope, (wider - narrower) / (2 * k), bend, max(own-bend[0]*bend[1]*bend[1], 0)
}

// setLeverages gives each row its share of the information, and returns how much those changed in all.
func (c *curvature) setLeverages() (change float64) {
	q, p := c.basis.Width, c.dim()
	axes, whitened := c.axes.RawTriangular(), make([]float64, p)
	variance := 0.0
	if !c.fixed {
		variance = c.axes.At(q, q) * c.axes.At(q, q)
	}
	for i := range c.rows {
		clear(whitened)
		for j, x := range c.roots[i*p:][:p] {
			floats.AddScaled(whitened[j:], x, axes.Data[j*axes.Stride:][j:p])
		}
		r := &c.rows[i]
		leverage := floats.Dot(whitened, whitened) + c.spreads[i]*variance
		if r.isExact() {
			leverage += r.freq / c.exact * c.power() / (c.mode[q] * c.mode[q]) * variance
		}
		change, r.leverage = change+math.Abs(leverage-r.leverage), leverage
	}
	c.totalLeverage()
	return change
}
