package metropolis

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// pilot is a weighted sample of the target, gathered over the rounds of adaptation.
type pilot struct {
	rng *rand.Rand

	z       []float64
	logs    []float64 // of the target
	weights []float64 // each round's add up to its effective size

	logMass, evidence float64   // the target's integral, and the effective draws behind it
	logMasses         []float64 // each round's own estimate
}

// lateLogMass is the target's integral, unless the last rounds found it larger. Early ones that missed most of it drag it down.
func (p *pilot) lateLogMass() float64 {
	const rounds = 3
	late := slices.Sorted(slices.Values(p.logMasses[max(len(p.logMasses)-rounds, 0):]))
	return max(p.logMass, late[len(late)/2])
}

// widened returns a mixture that also reaches well beyond the given one, so that a
// sample from it shows where that one is too thin.
func widened(components []component) []component {
	var both []component
	for _, c := range components {
		var scale mat.SymDense
		scale.ScaleSym(1+8/float64(len(c.mean)), c.scale)
		c.weight /= 2
		wide, ok := newComponent(c.weight, min(c.nu, 3), c.mean, &scale)
		if !ok { // the scale was singular but for rounding
			wide = c
		}
		both = append(both, c, wide)
	}
	return both
}

var errUndefined = errors.New("the model's likelihood or Jacobian is NaN or +Inf near its mode")

// cutsIn reports whether an undefined point is more central than a fiftieth of the weight.
// Rejecting such points would then move a limit.
func cutsIn(undefined []int, central, weights []float64) bool {
	inmost, beyond := math.Inf(-1), 0.0
	for _, i := range undefined {
		inmost = max(inmost, central[i])
	}
	for i, weight := range weights {
		if central[i] < inmost {
			beyond += weight
		}
	}
	return beyond > 0.02
}

// draw adds an importance sample.
func (p *pilot) draw(ctx context.Context, s *Sampler, size int) error {
	m, sample := newMixture(widened(s.components)), points{Target: s.target}
	sample.reset(size)
	for i := range size {
		m.draw(p.rng, sample.at(i))
	}
	if err := sample.evaluate(ctx); err != nil {
		return err
	}
	if len(sample.undefined) > size/10 {
		return errUndefined
	}
	weights, central := make([]float64, size), make([]float64, size)
	for i := range weights {
		central[i] = m.log(sample.at(i))
		weights[i] = sample.log(i) - central[i]
	}
	logSum := floats.LogSumExp(weights)
	if math.IsInf(logSum, -1) || math.IsNaN(logSum) {
		return errors.New("the model's density is 0 all around its mode")
	}
	for i, log := range weights {
		weights[i] = math.Exp(log - logSum)
	}
	effective := 1 / floats.Dot(weights, weights)
	if effective >= 100 && cutsIn(sample.undefined, central, weights) {
		return errUndefined
	}
	p.evidence, p.logMasses = p.evidence+effective, append(p.logMasses, logSum-math.Log(float64(size)))
	p.logMass += (logSum - math.Log(float64(size)) - p.logMass) * effective / p.evidence

	floats.Scale(effective, weights)
	if effective < 0.05*float64(size) {
		if err := p.rejuvenate(ctx, s, &sample, weights); err != nil {
			return err
		}
	}
	for i, weight := range weights {
		if weight > 1e-4 {
			p.z, p.logs, p.weights = append(p.z, sample.at(i)...), append(p.logs, sample.log(i)), append(p.weights, weight)
		}
	}
	return nil
}

// rejuvenate turns a sample with a few great weights into one with equal weights. It
// resamples, and spreads the copies by local moves.
func (p *pilot) rejuvenate(ctx context.Context, s *Sampler, sample *points, weights []float64) error {
	n, m, moved := sample.len(), newMixture(s.components), points{Target: s.target}
	moved.reset(n)
	through := floats.CumSum(weights, weights)
	for i := range n {
		j, _ := slices.BinarySearch(through, (float64(i)+0.5)/float64(n)*through[n-1])
		moved.set(i, sample, j)
	}
	*sample, moved = moved, *sample
	for range min(4+2*s.target.Dim, 12) {
		if s.target.Update != nil {
			if err := sample.update(ctx, p.rng); err != nil {
				return err
			}
			continue
		}
		for i := range n {
			m.nudge(p.rng, moved.at(i), sample.at(i))
		}
		if err := moved.evaluate(ctx); err != nil {
			return err
		}
		for i := range n {
			if moved.log(i)-m.log(moved.at(i))-sample.log(i)+m.log(sample.at(i)) > -p.rng.ExpFloat64() {
				sample.set(i, &moved, i)
			}
		}
	}
	for i := range weights {
		weights[i] = 0.2 // the copies are still somewhat alike
	}
	return nil
}

// shortfalls returns how many times too thin a mixture is at each point.
func (p *pilot) shortfalls(components []component) []float64 {
	m, ratios := newMixture(components), make([]float64, len(p.logs))
	dim := len(m.y)
	for i, log := range p.logs {
		ratios[i] = math.Exp(min(log-p.logMass-m.log(p.z[i*dim:][:dim]), 30))
	}
	return ratios
}

// improve refits a mixture, less its guard, with one more component where it lacks most.
// A chain sticks wherever the mixture is thin, so such points count for more.
func (p *pilot) improve(components []component, shortfalls []float64) []component {
	dim, weights := len(components[0].mean), make([]float64, len(shortfalls))
	components = slices.Clone(components[:len(components)-1])
	worst := floats.MaxIdx(floats.MulTo(weights, p.weights, shortfalls))
	m, at := newMixture(components), slices.Clone(p.z[worst*dim:][:dim])
	m.log(at)
	nearest := components[floats.MaxIdx(m.shares)]
	added, _ := newComponent(0.05, nearest.nu, at, nearest.scale)

	for i, shortfall := range shortfalls {
		weights[i] = p.weights[i] * math.Sqrt(min(max(shortfall, 1), 16))
	}
	return refit(append(components, added), p.z, weights)
}
