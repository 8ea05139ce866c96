package metropolis

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core/variate"
)

// component is a multivariate t distribution, with its weight in a mixture.
type component struct {
	weight, nu float64
	mean       []float64
	scale      *mat.SymDense
	root       []float64 // the scale's lower Cholesky factor, by rows
	logHeight  float64   // the log density at the mean
}

// newComponent returns false if the scale is not positive definite.
func newComponent(weight, nu float64, mean []float64, scale *mat.SymDense) (component, bool) {
	var factor mat.Cholesky
	if !factor.Factorize(scale) {
		return component{}, false
	}
	var root mat.TriDense
	factor.LTo(&root)
	p := float64(len(mean))
	above, _ := math.Lgamma((nu + p) / 2)
	below, _ := math.Lgamma(nu / 2)
	logHeight := above - below - p/2*math.Log(nu*math.Pi) - factor.LogDet()/2
	return component{weight, nu, mean, scale, root.RawTriangular().Data, logHeight}, !math.IsNaN(logHeight) && !math.IsInf(logHeight, 0)
}

// whiten sets y to z in the component's own units, and returns its squared length.
func (c *component) whiten(y, z []float64) (square float64) {
	p := len(z)
	for i := range z {
		sum, row := z[i]-c.mean[i], c.root[i*p:][:i+1]
		for j, x := range y[:i] {
			sum -= row[j] * x
		}
		y[i] = sum / row[i]
		square += y[i] * y[i]
	}
	return square
}

// colour is the inverse of whiten.
func (c *component) colour(z, y []float64) {
	p := len(z)
	for i := range z {
		z[i] = c.mean[i]
		for j, x := range y[:i+1] {
			z[i] += c.root[i*p+j] * x
		}
	}
}

// mixture is a proposal, with buffers for one goroutine.
type mixture struct {
	components []component
	y          []float64

	// These are set by log: each component's share of the density, and the squared
	// distance from it.
	shares, squares []float64
}

func newMixture(components []component) *mixture {
	n := len(components)
	return &mixture{components, make([]float64, len(components[0].mean)), make([]float64, n), make([]float64, n)}
}

// log returns the log density at z.
func (m *mixture) log(z []float64) float64 {
	top := math.Inf(-1)
	for k := range m.components {
		c := &m.components[k]
		m.squares[k] = c.whiten(m.y, z)
		if m.shares[k] = c.logHeight - (c.nu+float64(len(z)))/2*math.Log(1+m.squares[k]/c.nu); m.shares[k] > top {
			top = m.shares[k]
		}
	}
	sum := 0.0
	for k, log := range m.shares {
		m.shares[k] = m.components[k].weight * math.Exp(log-top)
		sum += m.shares[k]
	}
	floats.Scale(1/sum, m.shares)
	return top + math.Log(sum)
}

// pick returns a random index, where the chances add up to 1.
func (m *mixture) pick(rng *rand.Rand, chance func(k int) float64) (k int) {
	for u := rng.Float64(); k < len(m.components)-1; k++ {
		if u -= chance(k); u < 0 {
			break
		}
	}
	return k
}

// draw sets z to an independent draw.
func (m *mixture) draw(rng *rand.Rand, z []float64) {
	c := &m.components[m.pick(rng, func(k int) float64 { return m.components[k].weight })]
	spread := math.Sqrt(c.nu / variate.ChiSquared(rng, c.nu))
	for i := range m.y {
		m.y[i] = spread * rng.NormFloat64()
	}
	c.colour(z, m.y)
}

// nudge sets z to a point near another, by a move that is reversible under the mixture,
// so that it is accepted by the same ratio as an independent draw. It draws the
// component and the normal's variance behind the point, and takes an autoregressive
// step in that normal (Cotter, Roberts, Stuart and White, Statistical Science 28, 2013).
// The step's length is random, since no one length suits a funnel.
func (m *mixture) nudge(rng *rand.Rand, z, from []float64) {
	m.log(from)
	c := &m.components[m.pick(rng, func(k int) float64 { return m.shares[k] })]
	spread := math.Sqrt((c.nu + c.whiten(m.y, from)) / variate.ChiSquared(rng, c.nu+float64(len(z))))
	u := rng.Float64()
	step := u * u
	for i, y := range m.y {
		m.y[i] = math.Sqrt(1-step*step)*y + step*spread*rng.NormFloat64()
	}
	c.colour(z, m.y)
}
