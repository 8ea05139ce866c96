package reml

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core/variate"
)

// Draw completes a θ with draws of the rest, in the data's own units.
type Draw struct {
	m      *Model
	rng    *rand.Rand
	eigen  eigen
	solver *solver // only for the levels

	theta, lambda []float64
	sigma         float64 // in the unit of y
	scratch       []float64
}

// NewDraw returns one that is for one goroutine.
func (m *Model) NewDraw(rng *rand.Rand) *Draw {
	return &Draw{m: m, rng: rng, eigen: newEigen(m.squares), scratch: make([]float64, m.fixed.Width+m.squares)}
}

// At takes a θ, and draws σ for it.
func (d *Draw) At(theta []float64) {
	d.theta, d.lambda = theta, theta[1:][:d.m.squares]
	d.sigma = math.Sqrt(theta[0] / variate.ChiSquared(d.rng, d.m.freedom()))
}

// SD returns that of the error.
func (d *Draw) SD() float64 { return d.m.unit * d.sigma }

// Fixed appends a draw of the fixed effects.
func (d *Draw) Fixed(dst []float64) []float64 {
	p, factors := d.m.fixed.Width, d.theta[1+d.m.squares:]
	row := func(i int) []float64 { return factors[i*(i+1)/2:][:i+1] }
	x := d.scratch[:p]
	for j := range x {
		x[j] = row(p)[j] + d.sigma*d.rng.NormFloat64()/math.Sqrt(row(j)[j])
	}
	dst = append(dst, make([]float64, p)...)
	for j := p - 1; j >= 0; j-- {
		floats.AddScaled(x[:j], -x[j], row(j)[:j])
		floats.AddScaled(dst[len(dst)-p:], d.m.least[j]+d.m.unit*x[j], d.m.fixed.Back[j])
	}
	return dst
}

// Spread appends the standard deviations of an effect's coefficients, and then the correlation of
// each with each before it.
func (d *Draw) Spread(dst []float64, effect int) []float64 {
	e := d.m.effects[effect]
	for a := range e.basis.Width {
		own, _ := d.covariance(e, a, a)
		dst = append(dst, d.SD()*math.Sqrt(max(own, 0)))
	}
	for a := range e.basis.Width {
		for b := range a {
			dst = append(dst, d.correlation(e, b, a))
		}
	}
	return dst
}

// covariance returns that of two of an effect's coefficients over σ², and what a level's estimates
// of them have besides.
func (d *Draw) covariance(e *effect, a, b int) (own, noise float64) {
	n, back := e.basis.Width, e.basis.Back
	for i, x := range e.block(d.lambda) {
		own += back[i/n][a] * x * back[i%n][b]
	}
	for _, row := range back {
		noise += row[a] * row[b]
	}
	return own, noise * e.floor(d.lambda)
}

// correlation draws that of two coefficients. It is ±1 where the covariance is more than the two
// allow. Where one does not vary it could be anything, and is either of those at random.
//
// No one distribution has the exact pivots of both the variances and the correlation (Berger and
// Sun, Annals of Statistics 36, 2008). In ours, what the second estimate varies beyond its regression on the first has two
// more degrees of freedom than in Fisher's pivot, which makes the correlation too strong. Dividing by a beta takes them away.
func (d *Draw) correlation(e *effect, a, b int) float64 {
	aa, noiseAA := d.covariance(e, a, a)
	ab, noiseAB := d.covariance(e, a, b)
	bb, noiseBB := d.covariance(e, b, b)
	first, freedom := aa+noiseAA, max(e.freedom/float64(e.basis.Width), 1.5)
	slope := (ab + noiseAB) / first
	beyond := max(bb+noiseBB-slope*slope*first, 0)
	added := beyond * math.Expm1(2*d.rng.ExpFloat64()/(freedom-1))
	slope += d.rng.NormFloat64() * math.Sqrt(added/(freedom*first))

	ab, bb = slope*first-noiseAB, beyond+added+slope*slope*first-noiseBB
	if aa <= 0 || bb <= 0 {
		return float64(2*d.rng.IntN(2) - 1)
	}
	return min(max(ab/math.Sqrt(aa*bb), -1), 1)
}

// Variance returns what an effect adds to the variance of a row, on average, over that of the error.
func (d *Draw) Variance(effect int) (sum float64) {
	e := d.m.effects[effect]
	d.eigen.of(e.block(d.lambda), e.basis.Width)
	for k := range e.basis.Width {
		sum += max(d.eigen.value(k), 0)
	}
	return sum
}

// Levels takes a θ and a generator, and draws σ, and the fixed effects together with every level's.
// It costs about as much as a point of the density.
func (d *Draw) Levels(theta []float64, rng *rand.Rand) {
	if d.rng = rng; d.solver == nil {
		d.solver = d.m.newSolver()
	}
	s := d.solver
	d.At(theta)
	copy(s.lambda, d.lambda)
	s.factor(true)
	for j := range s.last() {
		s.x[j] = d.sigma * d.rng.NormFloat64() / math.Sqrt(max(s.pivot(j), math.SmallestNonzeroFloat64))
	}
	s.solve()
}

// Level returns a coefficient of a known level, as Levels drew it.
func (d *Draw) Level(effect, level, coefficient int) (sum float64) {
	e := d.m.effects[effect]
	for a, back := range e.basis.Back {
		sum += d.solver.x[e.first[level]+a] * back[coefficient]
	}
	return d.m.unit * sum
}

// Predict draws a new value in a row, given what Levels drew. A level that is not known is drawn afresh.
func (d *Draw) Predict(row int) float64 {
	m, x := d.m, d.solver.x
	y := floats.Dot(m.fixed.Row(row), x[m.firstFixed():m.last()])
	variance := 1.0
	for _, e := range m.effects {
		z, n := e.basis.Row(row), e.basis.Width
		if level := e.Index[row]; level < e.Known {
			y += floats.Dot(z, x[e.first[level]:][:n])
			continue
		}
		positive := d.scratch[:n*n]
		d.eigen.of(e.block(d.lambda), n)
		d.eigen.apply(positive, func(x float64) float64 { return max(x, 0) })
		for i, x := range positive {
			variance += z[i/n] * x * z[i%n]
		}
	}
	y = m.unit*(y+d.sigma*math.Sqrt(variance)*d.rng.NormFloat64()) + floats.Dot(m.fixed.Row(row), m.least)
	if m.design.Offset != nil {
		y += m.design.Offset[row]
	}
	return y
}
