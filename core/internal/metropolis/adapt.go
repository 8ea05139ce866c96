package metropolis

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core"
)

// Sampler is a target with the mixture that was fitted to it. It does not change once made.
type Sampler struct {
	target     Target
	components []component
	efficiency float64 // the share of importance draws that are effective
}

// guard is the weight of a wide Cauchy component in every mixture. It bounds the
// importance weights in tails that no pilot has seen.
const guard = 0.03

// New fits a mixture to a target, from starts that lie end to end.
func New(ctx context.Context, target Target, starts []float64, seed core.Seed) (*Sampler, error) {
	const rounds, enough = 8, 0.75
	components, err := atModes(ctx, target, starts)
	if err != nil {
		return nil, err
	}
	p := pilot{points: points{Target: target}, rng: seed.Rand()}
	best := &Sampler{target: target}
	for round := range rounds {
		// Most large samples are nearly normal, and a first small pilot shows that.
		size := 300
		if round > 0 {
			size = min(300+15*target.Dim*(target.Dim+3), 20_000)
		}
		s := &Sampler{target: target, components: guarded(components)}
		if s.efficiency, err = p.draw(ctx, s.components, size); err != nil {
			return nil, err
		}
		// A later mixture has seen more of the tails, so it wins a near tie.
		if s.efficiency >= 0.8*best.efficiency {
			best = s
		}
		if s.efficiency > enough || round == rounds-1 {
			break
		}
		if components, err = p.improve(ctx, s, round > 0); err != nil {
			return nil, err
		}
	}
	return best, nil
}

// atModes returns a component for each distinct mode that has a part of the mass.
func atModes(ctx context.Context, target Target, starts []float64) ([]component, error) {
	var components []component
	var logMasses []float64
	y := make([]float64, target.Dim)
	for start := range slices.Chunk(starts, target.Dim) {
		mode, err := Climb(ctx, target, start)
		if err != nil {
			return nil, err
		}
		var scale mat.SymDense
		scale.SymOuterK(1, mode.Basis)
		c, ok := newComponent(1, 4+2*float64(target.Dim), mode.Z, &scale)
		known := slices.ContainsFunc(components, func(other component) bool { return other.whiten(y, mode.Z) < 1 })
		if ok && !known && !math.IsInf(mode.Log, -1) {
			components, logMasses = append(components, c), append(logMasses, mode.Log-c.logHeight)
		}
	}
	if components == nil {
		return nil, errors.New("the model's density is 0 or NaN at its starting points")
	}
	// The masses are rough, so their square roots give a small mode its chance.
	const negligible = -15
	top := slices.Max(logMasses)
	for k := range components {
		components[k].weight = math.Exp((logMasses[k] - top) / 2)
	}
	return slices.DeleteFunc(components, func(c component) bool { return c.weight < math.Exp(negligible/2.0) }), nil
}

// guarded returns components with their weights normalised, and the guard last.
func guarded(components []component) []component {
	components, total := slices.Clone(components), 0.0
	for _, c := range components {
		total += c.weight
	}
	p := len(components[0].mean)
	mean, scale, offset := make([]float64, p), mat.NewSymDense(p, nil), make([]float64, p)
	for _, c := range components {
		floats.AddScaled(mean, c.weight/total, c.mean)
	}
	for k, c := range components {
		var spread mat.SymDense
		spread.SymRankOne(c.scale, 1, mat.NewVecDense(p, floats.SubTo(offset, c.mean, mean)))
		spread.ScaleSym(2*c.weight/total, &spread)
		scale.AddSym(scale, &spread)
		components[k].weight *= (1 - guard) / total
	}
	wide, ok := newComponent(guard, 1, mean, scale)
	if !ok {
		wide, _ = newComponent(guard, 1, components[0].mean, components[0].scale)
	}
	return append(components, wide)
}

// pilot is a weighted sample of the target.
type pilot struct {
	points
	rng     *rand.Rand
	weights []float64 // the greatest is 1
}

// draw takes an importance sample, and returns the share of it that is effective.
func (p *pilot) draw(ctx context.Context, components []component, size int) (float64, error) {
	m := newMixture(components)
	p.reset(size)
	for i := range size {
		m.draw(p.rng, p.at(i))
	}
	if err := p.evaluate(ctx); err != nil {
		return 0, err
	}
	if float64(p.undefined) > 2*guard*float64(size) {
		return 0, errors.New("the model's likelihood or Jacobian is NaN or +Inf near its mode")
	}
	p.weights = p.weights[:0]
	for i := range size {
		p.weights = append(p.weights, p.log(i)-m.log(p.at(i)))
	}
	top := slices.Max(p.weights)
	if math.IsInf(top, -1) || math.IsNaN(top) {
		return 0, errors.New("the model's density is 0 all around its mode")
	}
	for i, log := range p.weights {
		p.weights[i] = math.Exp(log - top)
	}
	sum := floats.Sum(p.weights)
	return sum * sum / floats.Dot(p.weights, p.weights) / float64(size), nil
}

// improve refits a sampler's mixture to the pilot. If it may grow, it gains a
// component where it was thinnest.
func (p *pilot) improve(ctx context.Context, s *Sampler, grow bool) ([]component, error) {
	const degenerate = 0.1
	components := slices.Clone(s.components[:len(s.components)-1])
	if grow {
		m, thinnest := newMixture(components), slices.Clone(p.at(floats.MaxIdx(p.weights)))
		m.log(thinnest)
		nearest := components[floats.MaxIdx(m.shares)]
		added, _ := newComponent(0.1, nearest.nu, thinnest, nearest.scale)
		components = append(components, added)
	}
	if s.efficiency < degenerate {
		if err := p.rejuvenate(ctx, newMixture(s.components)); err != nil {
			return nil, err
		}
	}
	return refit(components, &p.points, p.weights), nil
}

// rejuvenate turns a sample with a few great weights into one with equal weights. It
// resamples, and spreads the copies by local moves.
func (p *pilot) rejuvenate(ctx context.Context, m *mixture) error {
	n, moved := p.len(), points{Target: p.Target}
	moved.reset(n)
	through := floats.CumSum(p.weights, p.weights)
	for i := range n {
		j, _ := slices.BinarySearch(through, (float64(i)+0.5)/float64(n)*through[n-1])
		moved.set(i, &p.points, j)
	}
	p.points, moved = moved, p.points
	for range min(4+2*p.Dim, 20) {
		for i := range n {
			m.nudge(p.rng, moved.at(i), p.at(i))
		}
		if err := moved.evaluate(ctx); err != nil {
			return err
		}
		for i := range n {
			if moved.log(i)-m.log(moved.at(i))-p.log(i)+m.log(p.at(i)) > -p.rng.ExpFloat64() {
				p.set(i, &moved, i)
			}
		}
	}
	p.weights = slices.Repeat([]float64{1}, n)
	return nil
}
