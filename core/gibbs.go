package core

import (
	"context"
	"slices"
)

// Gibbs is a Markov chain on the fiducial distribution. The host owns the loop:
// it starts several chains, discards their warm-up, compares them, and stops at
// the precision asked for. A sampler of independent draws is a chain that
// forgets its state.
type Gibbs interface {
	// Start returns a chain whose only randomness is seed. Chains are numbered
	// from 0, so that they can start far apart, which lets a failure to
	// converge show.
	Start(ctx context.Context, seed Seed, chain int) (Chain, error)
}

// Chain is the state of one Markov chain.
type Chain interface {
	// Advance fills dst with draws, each of the plan's width, making thin sweeps
	// before each. The chain's path must not depend on how its sweeps are divided
	// among calls. A value may be infinite, but not NaN.
	Advance(ctx context.Context, thin int, dst []float64) error
}

// EachSweep makes a [Chain] from a function that makes one sweep, and sets all the values of a draw.
func EachSweep(width int, sweep func(ctx context.Context, draw []float64) error) Chain {
	return sweeps{width, sweep}
}

type sweeps struct {
	width int
	sweep func(ctx context.Context, draw []float64) error
}

func (s sweeps) Advance(ctx context.Context, thin int, dst []float64) error {
	for draw := range slices.Chunk(dst, s.width) {
		for range thin {
			if err := s.sweep(ctx, draw); err != nil {
				return err
			}
		}
	}
	return Working(ctx)
}
