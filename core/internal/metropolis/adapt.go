package metropolis

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/newton"
)

// Sampler is a target with the mixture that was fitted to it. It does not change once made.
type Sampler struct {
	target     Target
	components []component
	efficiency float64 // the share of importance draws that are effective
	logMass    float64 // the target's integral
}

// guard is the weight of a wide Cauchy component in every mixture. It bounds the
// importance weights in tails that no pilot has seen.
const guard = 0.03

// New fits a mixture to a target, from starts that lie end to end. It may spend about
// budget evaluations on making it better than the first guess.
func New(ctx context.Context, target Target, starts []float64, budget int, seed core.Seed) (*Sampler, error) {
	const rounds, enough = 10, 0.8
	shared := target.shared()
	components, err := atModes(ctx, shared, starts)
	if err != nil {
		return nil, err
	}
	p, size := pilot{rng: seed.Rand()}, 200+10*target.Dim*(target.Dim+3)
	for round := 1; ; round++ {
		s := &Sampler{target: shared, components: guarded(components)}
		if err := p.draw(ctx, s, min(size, max(budget, 300))); err != nil {
			return nil, err
		}
		shortfalls := p.shortfalls(s.components)
		s.efficiency = 1 / stat.Mean(shortfalls, p.weights)
		if budget -= size; s.efficiency > enough || round == rounds || budget < 0 {
			s.target, s.logMass = target, p.lateLogMass() // from here on the chains occupy the threads
			return s, nil
		}
		components = p.improve(s.components, shortfalls)
	}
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
		c, ok := componentAt(mode)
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

// componentAt returns one that is shaped like a peak, or false if that is singular.
func componentAt(peak newton.Peak) (component, bool) {
	var scale mat.SymDense
	scale.SymOuterK(1, peak.Basis)
	return newComponent(1, 3+float64(len(peak.Z)), peak.Z, &scale)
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
