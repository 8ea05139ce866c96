// Package reading reads a plan's tables off draws of θ: as a chain makes them, or after they were kept.
package reading

import (
	"context"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// batchValues is about the most values of θ that are held at once, unless one θ has more.
const batchValues = 1 << 16

// Stretch is some evenly spaced draws of one chain.
type Stretch struct {
	Seed        core.Seed // the chain's
	After, Thin int       // the first draw is Thin sweeps after this one
}

// Reader reads some tables, and keeps its buffers. It is for one goroutine.
type Reader struct {
	Tables []core.Table

	draws  []core.Draw
	values []float64
	batch  int // how many θ to draw at once
}

// Width returns how many values the tables have in one draw.
func (r *Reader) Width() int { return core.Plan{Tables: r.Tables}.Width() }

// Read sets the values of all the tables for each θ. A table's randomness follows from its name, the
// chain and the sweep, so it does not matter what else is read, or when.
func (r *Reader) Read(ctx context.Context, s Stretch, thetas [][]float64, dst []float64) error {
	first, width := 0, r.Width()
	for _, t := range r.Tables {
		if t.Width() == 0 {
			continue
		}
		seed := s.Seed.Derive(t.Name)
		r.draws = r.draws[:0]
		for i, theta := range thetas {
			r.draws = append(r.draws, core.Draw{Theta: theta, Seed: seed.Nth(s.After + (i+1)*s.Thin)})
		}
		r.values = slices.Grow(r.values[:0], len(thetas)*t.Width())[:len(thetas)*t.Width()]
		if err := t.Reader.Read(ctx, r.draws, r.values); err != nil {
			return err
		}
		for i := range thetas {
			copy(dst[i*width+first:], r.values[i*t.Width():][:t.Width()])
		}
		first += t.Width()
	}
	return nil
}

// Block is the next draws of a path, and where they are to go.
type Block struct {
	Stretch
	Count  int
	Values []float64             // of the tables, for each draw
	Keep   func(theta []float64) // if set, it is shown each θ in turn, and must copy it
}

// Remote is a path in another process. It reads tables there, which spares sending θ back and forth.
type Remote interface {
	// Follow is as [Reader.Follow]. It does nothing and reports false if a table is not that process's own.
	Follow(ctx context.Context, tables []core.Table, b Block) (bool, error)
}

// Follow advances a path by a block, and reads it.
func (r *Reader) Follow(ctx context.Context, path core.Path, b Block) error {
	if remote, ok := path.(Remote); ok {
		if done, err := remote.Follow(ctx, r.Tables, b); done || err != nil {
			return err
		}
	}
	for b.Count > 0 {
		thetas, err := path.Draw(ctx, b.Thin, min(b.Count, max(r.batch, 1)))
		if err != nil {
			return err
		}
		if err := r.Read(ctx, b.Stretch, thetas, b.Values); err != nil {
			return err
		}
		for i := 0; b.Keep != nil && i < len(thetas); i++ {
			b.Keep(thetas[i])
		}
		n := len(thetas)
		b.Count, b.After, b.Values, r.batch = b.Count-n, b.After+n*b.Thin, b.Values[n*r.Width():], Batch(thetas[0])
	}
	return nil
}

// Batch returns how many draws like one to handle at once.
func Batch(theta []float64) int { return 1 + batchValues/(1+len(theta)) }
