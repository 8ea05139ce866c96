// Package cochran gives the fiducial distribution of the mean μ and the standard deviation τ of
// some means, each measured with a known error: the random-effects model of a meta-analysis.
//
// With weights w = 1/(se² + τ²), Cochran's Q(τ) = Σ w(x - x̄)² falls as τ rises, and at the
// true τ it is chi-squared. So τ solves Q(τ) = χ², or is 0 if there is no root. Given τ, μ is
// normal about the weighted mean x̄.
package cochran

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
)

// Fit is that distribution. It is safe for concurrent use.
type Fit struct {
	// Heavy says that the means have a plainly heavier tail than a normal, on one side or both. Q
	// then varies more than a chi-squared does, and is given fewer degrees of freedom to match.
	Heavy bool

	x, se, freq []float64
	units       float64
	freedom     float64
	nodes       []node
}

// node is a value of τ, with its share of the probability and what follows for μ.
type node struct{ tau, weight, mean, variance float64 }

// New fits at least two units.
func New(x, se, freq []float64) *Fit {
	f := &Fit{x: x, se: se, freq: freq, units: floats.Sum(freq)}
	f.freedom = f.units - 1
	const far = 2 // a shape within this many standard deviations is no tail, as when most rows tie
	skewness, excess, furthest := f.shape(f.SD(0.5))
	if misshapen := math.Abs(skewness) > 2*math.Sqrt(6/f.units) || excess > 2*math.Sqrt(24/f.units); misshapen && furthest > far {
		// Q's variance grows by half the excess kurtosis, of which a sample seldom shows over half.
		f.Heavy, f.freedom = true, f.freedom/(1+max(excess, 0))
	}

	// The trapezoid rule, in the normal score of τ.
	const reach, perUnit = 6, 12
	for k := -reach * perUnit; k <= reach*perUnit; k++ {
		z := float64(k) / perUnit
		n, _ := f.at(f.SD(distuv.UnitNormal.CDF(z)))
		n.weight = distuv.UnitNormal.Prob(z) / perUnit
		f.nodes = append(f.nodes, n)
	}
	return f
}

// at returns the weighted mean at τ, and Q.
func (f *Fit) at(tau float64) (n node, q float64) {
	total := 0.0
	for i, x := range f.x {
		w := f.freq[i] / (f.se[i]*f.se[i] + tau*tau)
		step := (x - n.mean) * w / (total + w)
		q, n.mean, total = q+total*step*(x-n.mean), n.mean+step, total+w
	}
	n.tau, n.variance = tau, 1/total
	return n, q
}

// shape returns the skewness and the excess kurtosis of the standardised residuals at τ, and the size of the largest.
func (f *Fit) shape(tau float64) (skewness, excess, furthest float64) {
	n, _ := f.at(tau)
	var second, third, fourth float64
	for i, x := range f.x {
		z, share := (x-n.mean)/math.Hypot(f.se[i], tau), f.freq[i]/f.units
		second, third, fourth = second+share*z*z, third+share*z*z*z, fourth+share*z*z*z*z
		furthest = max(furthest, math.Abs(z))
	}
	return third / math.Pow(second, 1.5), fourth/(second*second) - 3, furthest
}

// SD returns the p-quantile of τ.
func (f *Fit) SD(p float64) float64 {
	target := (f.units - 1) * special.GammaUpperQuantile(f.freedom/2, p) / (f.freedom / 2)
	excess := func(variance float64) float64 { // nearly linear, since Q goes as 1/(se² + τ²)
		_, q := f.at(math.Sqrt(variance))
		return target/q - 1
	}
	atZero := excess(0)
	if atZero >= 0 {
		return 0
	}
	most := 2 * f.units * stat.PopVariance(f.x, f.freq) / target // where Q is under half the target
	return math.Sqrt(special.Root(excess, 0, atZero, most, excess(most), 1e-10))
}

// Mean returns the p-quantile of μ.
func (f *Fit) Mean(p float64) float64 { return f.quantile(p, 0) }

// Next returns the p-quantile of a new mean, μ + τZ.
func (f *Fit) Next(p float64) float64 { return f.quantile(p, 1) }

func (f *Fit) quantile(p, taus float64) float64 {
	sd := func(n node) float64 { return math.Sqrt(n.variance + taus*n.tau*n.tau) }
	middle := f.nodes[len(f.nodes)/2]
	value := func(t float64) float64 { return middle.mean + sd(middle)*math.Sinh(t) }
	return value(special.Crossing(func(t float64) float64 {
		excess := 0.0
		for _, n := range f.nodes {
			excess += n.weight * (distuv.UnitNormal.CDF((value(t)-n.mean)/sd(n)) - p)
		}
		return excess
	}, 0, 1, 1e-10*min(p, 1-p)))
}

// Draw returns a draw of μ, τ and a new mean.
func (f *Fit) Draw(rng *rand.Rand) (mean, sd, next float64) {
	n, _ := f.at(f.SD(variate.Uniform(rng)))
	mean = n.mean + math.Sqrt(n.variance)*rng.NormFloat64()
	return mean, n.tau, mean + n.tau*rng.NormFloat64()
}
