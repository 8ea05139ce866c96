// Package newton climbs to a peak by Newton's method, with a search along each step. A surface
// brings its own derivatives, whether from algebra or from differences.
package newton

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Surface is a function to maximise.
type Surface struct {
	// Step returns Newton's step from a point, and the height there. A nil step ends the climb.
	Step func(x []float64) (step []float64, height float64, err error)

	// Heights sets dst to the heights of some points, which are end to end. It may give up at a
	// point above enough, and leave the later heights at -Inf.
	Heights func(points []float64, enough float64, dst []float64) error

	// Settled reports whether the climb is over, after a step that gained so much.
	Settled func(gain float64) bool
}

// ErrUnsettled ends a climb that has used up its steps.
var ErrUnsettled = errors.New("the search for a peak did not settle")

// Climb moves x uphill, by at most so many steps. Of each step it takes the best of some multiples.
func (s Surface) Climb(ctx context.Context, x []float64, steps int, multiples []float64) error {
	points, heights := make([]float64, len(multiples)*len(x)), make([]float64, len(multiples))
	for range steps {
		step, before, err := s.Step(x)
		if err != nil || step == nil {
			return err
		}
		for i, multiple := range multiples {
			floats.AddScaledTo(points[i*len(x):][:len(x)], x, multiple, step)
		}
		if err := s.Heights(points, before, heights); err != nil {
			return err
		}
		best := before
		for i, height := range heights {
			if height > best {
				best = height
				copy(x, points[i*len(x):])
			}
		}
		if err := core.Working(ctx); err != nil || s.Settled(best-before) {
			return err
		}
	}
	return ErrUnsettled
}

// Halvings are the multiples 1, ½, ¼ and so on, to 1e-9.
func Halvings() []float64 { return floats.LogSpan(make([]float64, 31), 1, 0x1p-30) }

// FirstUphill makes the Heights of a [Surface] that is evaluated one point at a time.
func FirstUphill(height func(x []float64) float64) func([]float64, float64, []float64) error {
	return func(points []float64, enough float64, dst []float64) error {
		width := len(points) / len(dst)
		copy(dst, slices.Repeat([]float64{math.Inf(-1)}, len(dst)))
		for i := range dst {
			if dst[i] = height(points[i*width:][:width]); dst[i] >= enough {
				break
			}
		}
		return nil
	}
}
