package smooth

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/special"
)

// Posterior is the distribution of one row's mean: a mixture of normals of one width.
type Posterior struct {
	// Mean is its mean, and Least and Greatest are the extremes of that over the fits.
	Mean, Least, Greatest float64

	sd             float64
	means, weights []float64
}

// Posterior returns that of a row's mean.
func (p *Pool) Posterior(x, se float64) Posterior {
	n, total := len(p.centres), math.Hypot(se, p.width)
	q := Posterior{Least: math.Inf(1), Greatest: math.Inf(-1), sd: se * p.width / total, means: make([]float64, n), weights: make([]float64, n)}
	likelihood, moments := make([]float64, n), make([]float64, n)
	p.likelihood(x, se, likelihood)
	for k, centre := range p.centres {
		q.means[k] = x + (centre-x)*(se/total)*(se/total)
		moments[k] = likelihood[k] * (q.means[k] - x)
	}
	fits := float64(len(p.fits))
	for _, weights := range p.fits {
		density := floats.Dot(weights, likelihood)
		shift := floats.Dot(weights, moments) / density
		q.Mean, q.Least, q.Greatest = q.Mean+shift/fits, min(q.Least, x+shift), max(q.Greatest, x+shift)
		floats.AddScaled(q.weights, 1/(density*fits), weights)
	}
	floats.Mul(q.weights, likelihood)
	q.Mean = min(max(x+q.Mean, q.Least), q.Greatest)
	return q
}

// Next returns the distribution of a mean that has not been measured.
func (p *Pool) Next() Posterior {
	q := Posterior{sd: p.width, means: p.centres, weights: make([]float64, len(p.centres))}
	for _, weights := range p.fits {
		floats.AddScaled(q.weights, 1/(floats.Sum(weights)*float64(len(p.fits))), weights)
	}
	q.Mean = floats.Dot(q.weights, q.means)
	q.Least, q.Greatest = q.Mean, q.Mean
	return q
}

// Limits returns the values that leave a share of the posterior in each tail.
func (q Posterior) Limits(tail float64) (lower, upper float64) {
	return q.limit(tail, -1), q.limit(tail, 1)
}

// Quantile returns the value with a share of the posterior below it.
func (q Posterior) Quantile(p float64) float64 {
	return q.limit(min(p, 1-p), math.Copysign(1, p-0.5))
}

func (q Posterior) limit(tail, side float64) float64 {
	// It is in standard deviations from the mean, and between the limits of the two outer components.
	z := -distuv.UnitNormal.Quantile(tail)
	excess := func(t float64) float64 {
		beyond := 0.0
		for k, weight := range q.weights {
			if weight > 1e-9*tail {
				beyond += weight * distuv.UnitNormal.CDF(side*(q.means[k]-q.Mean)/q.sd-t)
			}
		}
		return beyond - tail
	}
	a, b := side*(q.means[0]-q.Mean)/q.sd, side*(q.means[len(q.means)-1]-q.Mean)/q.sd
	from, to := min(a, b)+z-1, max(a, b)+z+1
	return q.Mean + side*q.sd*special.Root(excess, from, excess(from), to, excess(to), 1e-7*tail)
}
