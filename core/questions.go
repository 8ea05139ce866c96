package core

import (
	"context"
	"math/rand/v2"
	"sync"
)

// Questions is a [Solver] that keeps drawing θ apart from reading tables off it. The host can then
// keep the draws, and answer later questions from them: a figure, another level, a saved fit. Without
// it a model is fitted again for each. The shared engines have it, and engine.Asking makes one.
//
// θ is whatever the model's readers need, and its length may vary. Its meaning may depend on the data,
// the options and the method, but not on the rest of the request or on [Data.New]. A model that
// changes that meaning must change its version.
type Questions interface {
	Solver

	// Ask is like Plan, but does no sampling. The plan has Prepare in place of Gibbs, and each
	// table that is sampled has a Reader.
	Ask(ctx context.Context, request Request) (Plan, error)
}

// Sampler draws θ.
type Sampler struct {
	// Start is as in [Gibbs].
	Start func(ctx context.Context, seed Seed, chain int) (Path, error)

	// These are as in [Plan], for what only sampling shows. The host keeps them with the draws.
	Effective       float64
	Evidence        *Evidence
	Notes, Warnings []string
}

// Path is a Markov chain of θ. One goroutine drives it at a time.
type Path interface {
	// Draw makes so many draws, with thin sweeps before each. They are valid until the next call.
	// The path must not depend on how its sweeps are divided among calls.
	Draw(ctx context.Context, thin, count int) ([][]float64, error)
}

// Draw is one of θ, with randomness of its own for what θ does not decide, such as a new observation.
type Draw struct {
	Theta []float64
	Seed  Seed
}

// Reader reads a table off draws of θ.
type Reader interface {
	// Read sets the table's values for each draw, end to end. They must depend on that draw alone.
	Read(ctx context.Context, draws []Draw, dst []float64) error
}

// ReaderFunc makes a [Reader] of a function.
type ReaderFunc func(ctx context.Context, draws []Draw, dst []float64) error

// Read implements [Reader].
func (f ReaderFunc) Read(ctx context.Context, draws []Draw, dst []float64) error {
	return f(ctx, draws, dst)
}

// EachDraw makes a [Reader] from a function that sets a table's values for one θ.
func EachDraw(read func(theta []float64, rng *rand.Rand, values []float64)) Reader {
	return ReaderFunc(func(ctx context.Context, draws []Draw, dst []float64) error {
		g := generators.Get().(*generator)
		defer generators.Put(g)
		for i, draw := range draws {
			width := len(dst) / len(draws)
			g.source.Seed(draw.Seed[0], draw.Seed[1])
			read(draw.Theta, g.rng, dst[i*width:][:width])
		}
		return Working(ctx)
	})
}

// generator can be seeded anew for each draw, with no allocation.
type generator struct {
	source rand.PCG
	rng    *rand.Rand
}

var generators = sync.Pool{New: func() any {
	g := new(generator)
	g.rng = rand.New(&g.source)
	return g
}}

// PartOfTheta returns the [Reader] of a table whose values are in θ as they stand, from an index on.
func PartOfTheta(first int) Reader {
	return EachDraw(func(theta []float64, _ *rand.Rand, values []float64) { copy(values, theta[first:]) })
}

// EachTheta makes a [Path] from a function that makes one sweep, and appends its θ to dst. If the
// sweep is not kept, θ is not needed.
func EachTheta(sweep func(ctx context.Context, dst []float64, kept bool) ([]float64, error)) Path {
	return &thetas{sweep: sweep}
}

type thetas struct {
	sweep  func(ctx context.Context, dst []float64, kept bool) ([]float64, error)
	values []float64
	draws  [][]float64
}

func (t *thetas) Draw(ctx context.Context, thin, count int) (_ [][]float64, err error) {
	t.values, t.draws = t.values[:0], t.draws[:0]
	for range count {
		first := len(t.values)
		for left := thin; left > 0; left-- {
			if t.values, err = t.sweep(ctx, t.values[:first], left == 1); err != nil {
				return nil, err
			}
		}
		t.draws = append(t.draws, t.values[first:]) // if values has since moved, the old array still holds this
	}
	return t.draws, Working(ctx)
}

// Ready returns the Prepare of a [Plan] whose sampler needs no preparing.
func Ready(start func(ctx context.Context, seed Seed, chain int) (Path, error)) func(context.Context) (Sampler, error) {
	return func(context.Context) (Sampler, error) { return Sampler{Start: start}, nil }
}
