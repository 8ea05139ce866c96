package chains

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fidhost/fidhost/host/diagnose"
	"github.com/fidhost/fidhost/host/internal/bind"
)

// Schedule says which draws of a chain are held: those after the warm-up, at sweeps that are a multiple
// of the stride. Strides are powers of two, so the draws of a coarser one are among those of a finer one.
type Schedule struct{ Warmup, Stride int }

func (s Schedule) holds(sweep int) bool { return sweep > s.Warmup && sweep%s.Stride == 0 }

// draws returns how many of a chain it holds after some sweeps.
func (s Schedule) draws(sweeps int) int { return sweeps/s.Stride - s.Warmup/s.Stride }

// before returns the multiple of the stride just before the first draw.
func (s Schedule) before() int { return s.Warmup / s.Stride * s.Stride }

// within returns it with its stride doubled until so many sweeps give at most so many draws.
func (s Schedule) within(sweeps, most int) Schedule {
	for s.draws(sweeps) > most {
		s.Stride *= 2
	}
	return s
}

// thinned keeps, of the draws on one schedule, those on a coarser one. Each has so many items.
func thinned[T any](items []T, width int, from, to Schedule) []T {
	kept := items[:0]
	for i, sweep := 0, from.before()+from.Stride; i < len(items); i, sweep = i+width, sweep+from.Stride {
		if to.holds(sweep) {
			kept = append(kept, items[i:i+width]...)
		}
	}
	clear(items[len(kept):])
	return kept
}

// Series is the draws of one table.
type Series struct {
	// Diagnoses has an entry for each value of a draw. It is nil if the table is not monitored.
	Diagnoses []diagnose.Diagnosis

	table    bind.Table
	schedule Schedule
	values   [][]float64 // for each chain, its draws end to end
}

// Column returns a copy of the draws of one value, chain after chain. Unless all
// were asked for, one that is not monitored may have fewer than the run.
func (s *Series) Column(value int) []float64 {
	return s.column(make([]float64, 0, len(s.values)*len(s.values[0])/s.table.Width()), value)
}

func (s *Series) column(dst []float64, value int) []float64 {
	width := s.table.Width()
	for _, values := range s.values {
		for i := value; i < len(values); i += width {
			dst = append(dst, values[i])
		}
	}
	return dst
}

// add stores a chain's draw if its sweep is on the schedule. It refuses one that would make a wrong interval look right.
func (s *Series) add(chain, sweep int, draw []float64) error {
	if slices.ContainsFunc(draw, math.IsNaN) {
		return fmt.Errorf("chain %d, sweep %d: the model drew NaN for table %s", chain+1, sweep, s.table.Name)
	}
	for i, width := 0, s.table.Shape.Width(); width > 1 && i < len(draw); i += width {
		if quantity := draw[i:][:width]; !slices.IsSorted(quantity) {
			return fmt.Errorf("chain %d, sweep %d: the model drew crossed bounds, %g, for table %s", chain+1, sweep, quantity, s.table.Name)
		}
	}
	if s.schedule.holds(sweep) {
		s.values[chain] = append(s.values[chain], draw...)
	}
	return nil
}

// reschedule forgets the draws that a schedule does not hold, and makes room for those up to a sweep,
// so that adding them leaves no garbage.
func (s *Series) reschedule(to Schedule, sweeps int) {
	for chain, values := range s.values {
		if to != s.schedule {
			values = thinned(values, s.table.Width(), s.schedule, to)
		}
		s.values[chain] = slices.Grow(values, max(0, to.draws(sweeps)*s.table.Width()-len(values)))
	}
	s.schedule = to
}

// Kept is the draws of θ that a run has kept, from which other tables can be read.
type Kept struct {
	Schedule
	Sweeps int
	Draws  int                      // as in the settings of that run
	Thetas map[string][][][]float64 // by group, chain and draw
}

// All returns the place of every draw, in a fixed order. There are none if k is nil.
func (k *Kept) All() (all []*[]float64) {
	if k == nil {
		return nil
	}
	for _, label := range slices.Sorted(maps.Keys(k.Thetas)) {
		for _, thetas := range k.Thetas[label] {
			for i := range thetas {
				all = append(all, &thetas[i])
			}
		}
	}
	return all
}

// Clone shares only the draws themselves, which never change.
func (k *Kept) Clone() *Kept {
	if k == nil {
		return nil
	}
	c := &Kept{Schedule: k.Schedule, Sweeps: k.Sweeps, Draws: k.Draws, Thetas: map[string][][][]float64{}}
	for label, chains := range k.Thetas {
		for _, thetas := range chains {
			c.Thetas[label] = append(c.Thetas[label], slices.Clone(thetas))
		}
	}
	return c
}

func (k *Kept) reschedule(to Schedule) {
	for _, chains := range k.Thetas {
		for chain, thetas := range chains {
			chains[chain] = thinned(thetas, 1, k.Schedule, to)
		}
	}
	k.Schedule = to
}

// Check reports whether a run of so many chains could have kept these.
func (k *Kept) Check(chains int) bool {
	if k.Stride < 1 || k.Warmup < 0 || k.draws(k.Sweeps) < 1 {
		return false
	}
	for _, own := range k.Thetas {
		if len(own) != chains || slices.ContainsFunc(own, func(thetas [][]float64) bool { return len(thetas) != k.draws(k.Sweeps) }) {
			return false
		}
	}
	return true
}
