package metropolis

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/newton"
)

// Target is a density.
type Target struct {
	Dim, Width int

	// Evaluate gives 1 + Width values for each point in z: the log density, and what
	// a chain should carry along with the point.
	Evaluate func(ctx context.Context, z, dst []float64) error

	// Update, if not nil, is a move that leaves the density as it is. It sets dst from
	// each point in z, and takes the place of the chains' own local moves.
	Update func(ctx context.Context, seed core.Seed, z, dst []float64) error

	// Trimmed lets the chains sample the lesser of the density and a multiple of their proposals, so that they cannot stick.
	Trimmed bool

	// Threads is how many may share an evaluation before there are chains to occupy them.
	Threads int
}

// shared returns the target with each evaluation divided among its threads.
func (t Target) shared() Target {
	if evaluate := t.Evaluate; t.Threads > 1 {
		t.Evaluate = func(ctx context.Context, z, dst []float64) error {
			var group errgroup.Group
			n := len(z) / t.Dim
			for first, each := 0, (n+t.Threads-1)/t.Threads; first < n; first += each {
				end := min(first+each, n)
				group.Go(func() error { return evaluate(ctx, z[first*t.Dim:end*t.Dim], dst[first*(1+t.Width):end*(1+t.Width)]) })
			}
			return group.Wait()
		}
	}
	return t
}

// points is a list of points, with what the target says of them.
type points struct {
	Target
	z, values, spare []float64
	undefined        []int // those that had a density of NaN, which counts as 0
}

func (p *points) len() int                { return len(p.z) / p.Dim }
func (p *points) at(i int) []float64      { return p.z[i*p.Dim:][:p.Dim] }
func (p *points) log(i int) float64       { return p.values[i*(1+p.Width)] }
func (p *points) carried(i int) []float64 { return p.values[i*(1+p.Width)+1:][:p.Width] }

// reset makes room for n points.
func (p *points) reset(n int) {
	p.z = slices.Grow(p.z[:0], n*p.Dim)[:n*p.Dim]
	p.values = slices.Grow(p.values[:0], n*(1+p.Width))[:n*(1+p.Width)]
}

// set copies a point from another list.
func (p *points) set(i int, from *points, j int) {
	copy(p.at(i), from.at(j))
	copy(p.values[i*(1+p.Width):], from.values[j*(1+p.Width):][:1+p.Width])
}

func (p *points) evaluate(ctx context.Context) error {
	if err := errors.Join(core.Working(ctx), p.Evaluate(ctx, p.z, p.values)); err != nil {
		return err
	}
	p.undefined = p.undefined[:0]
	for i := 0; i < len(p.values); i += 1 + p.Width {
		// Far out, a model's arithmetic may overflow. Rejecting such a point is harmless.
		if !(p.values[i] < math.Inf(1)) {
			p.values[i], p.undefined = math.Inf(-1), append(p.undefined, i/(1+p.Width))
		}
	}
	return nil
}

// update moves every point by the target's own move.
func (p *points) update(ctx context.Context, rng *rand.Rand) error {
	p.spare = append(p.spare[:0], p.z...)
	if err := p.Update(ctx, core.Seed{rng.Uint64(), rng.Uint64()}, p.spare, p.z); err != nil {
		return err
	}
	err := p.evaluate(ctx)
	for i := 0; i < p.len() && err == nil; i++ {
		if math.IsInf(p.log(i), -1) {
			return errors.New("the model's update moved to a point where its density is 0 or NaN")
		}
	}
	return err
}

// Climb goes from z to a mode of a target.
func Climb(ctx context.Context, target Target, z []float64) (newton.Peak, error) {
	return target.surface(ctx).Climb(ctx, z, nil)
}

// surface returns the log density as one to climb.
func (t Target) surface(ctx context.Context) newton.Differences {
	p := points{Target: t}
	return newton.Differences{Heights: func(z, dst []float64) error {
		p.reset(len(dst))
		copy(p.z, z)
		err := p.evaluate(ctx)
		for i := range dst {
			dst[i] = p.log(i)
		}
		return err
	}}
}
