package profile

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Estimate is a smooth F that fits the counts. The likeliest F will not do, as it is a few atoms.
//
// It is even over each of some short stretches of θ. The first and the last have no length, so
// that an end of θ's range can hold an atom. A place counts stretches from the first, in fractions.
type Estimate struct {
	profile *Profile
	edges   []float64

	// The units below each edge; and the same with one more in every step of the ruler, so that
	// a unit far from all others is left to its own count.
	below, padded []float64
}

// Estimate takes EM steps from equal masses, until twice as many would only fit noise.
func (p *Profile) Estimate(ctx context.Context) (*Estimate, error) {
	const perStep, fewestRounds, mostRounds = 3, 8, 4096
	points := make([]float64, perStep*p.ruler.length()+1)
	for k := range points {
		points[k] = p.ruler.theta(float64(k) / perStep)
	}
	bands, err := p.likelihoods(ctx, points)
	if err != nil {
		return nil, err
	}
	noise := 0.5 + float64(p.ruler.length())/20 // the gain in log likelihood
	mass, units, last := slices.Repeat([]float64{1}, len(points)), make([]float64, len(points)), math.Inf(-1)
	for round := 1; round <= mostRounds; round++ {
		log := p.share(bands, mass, units)
		copy(mass, units)
		floats.AddConst(1.0/perStep, mass)
		if err := core.Working(ctx); err != nil {
			return nil, err
		}
		if round >= fewestRounds && round&(round-1) == 0 {
			if log-last < noise {
				break
			}
			last = log
		}
	}

	e := &Estimate{profile: p, edges: []float64{points[0], points[0]}}
	for k := 1; k+2 < len(points); k++ {
		e.edges = append(e.edges, points[k]+(points[k+1]-points[k])/2)
	}
	e.edges = append(e.edges, points[len(points)-1], points[len(points)-1])
	e.below, e.padded = make([]float64, len(e.edges)), make([]float64, len(e.edges))
	floats.CumSum(e.below[1:], units)
	floats.CumSum(e.padded[1:], mass)
	return e, nil
}

// share is a step of EM: it sets the units that each point can claim, and returns the log likelihood.
func (p *Profile) share(bands []band, mass, units []float64) (log float64) {
	clear(units)
	for i, b := range bands {
		if z := floats.Dot(b.g, mass[b.first:][:len(b.g)]); z > 0 {
			floats.AddScaled(units[b.first:][:len(b.g)], p.counts.Freq[i]/z, b.g)
			log += p.counts.Freq[i] * math.Log(z)
		}
	}
	floats.Mul(units, mass)
	return log - p.units*math.Log(floats.Sum(mass))
}

// CDF returns F(t).
func (e *Estimate) CDF(t float64) float64 {
	return valueAt(e.below, placeOf(e.edges, t)) / e.below[len(e.below)-1]
}

// Quantile returns F's quantile at a share.
func (e *Estimate) Quantile(share float64) float64 {
	return valueAt(e.edges, placeOf(e.below, share*e.below[len(e.below)-1]))
}

// placeOf returns the last place at which some ascending values have not passed x.
func placeOf(values []float64, x float64) float64 {
	k := sort.Search(len(values), func(k int) bool { return values[k] > x })
	if k == 0 || k == len(values) {
		return float64(max(k-1, 0))
	}
	return float64(k-1) + (x-values[k-1])/(values[k]-values[k-1])
}

// valueAt interpolates some values at a place.
func valueAt(values []float64, place float64) float64 {
	k := int(place)
	if k >= len(values)-1 {
		return values[len(values)-1]
	}
	return values[k] + (place-float64(k))*(values[k+1]-values[k])
}
