package sampler

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/fidhost/fidhost/core/variate"
)

// walker is how far a walk has come among the open units. Each is uniform from 0 to
// the ceiling, and matters only if it tops the floor, so the walk skips from one
// that does to the next. The others are counted at the corner above them.
type walker struct {
	*side
	rng            *rand.Rand
	floor, ceiling *staircase

	met  float64 // the open units counted so far
	roof int     // the corner of the ceiling that is over the next one
	row  int     // no later than the next one's row

	// No unit up to quiet tops the floor as it stands. If topping, the one after does.
	quiet   float64
	topping bool
}

// pass redraws the open units, up to the given number of them.
func (w *walker) pass(until float64) {
	for w.quiet < until {
		w.count(w.quiet)
		if w.topping {
			roof := w.ceiling.tails[w.roof]
			w.met++
			w.floor.push(w.rowOf(w.met).mark, roof-(roof-w.floor.top())*variate.Uniform(w.rng))
		}
		w.lookAhead()
	}
}

// lookAhead finds the next unit that tops the floor, or else the last under this roof.
func (w *walker) lookAhead() {
	// What the other side skipped beyond a corner is what this side meets under it.
	for w.roof > 0 && w.ceiling.marks[w.roof].beyond <= w.met {
		w.roof--
	}
	stretch := w.ceiling.marks[w.roof].beyond - w.met
	skip := failures(w.rng, stretch, 1-w.floor.top()/w.ceiling.tails[w.roof])
	w.quiet, w.topping = w.met+skip, skip < stretch
}

// count puts the units that were passed, up to the given number, under the floor's top.
func (w *walker) count(until float64) {
	w.floor.sizes[len(w.floor.sizes)-1] += until - w.met
	w.met = until
}

// raise gives the floor a corner at a closed row. What was drawn of the units
// ahead has had no effect, and is forgotten.
func (w *walker) raise(r *closedRow, height float64) {
	w.count(r.openBefore)
	w.floor.push(r.mark, height)
	w.quiet, w.topping = w.met, false
}

// finish redraws the open units that remain.
func (w *walker) finish() {
	if len(w.open) > 0 {
		all := w.open[len(w.open)-1].through
		w.pass(all)
		w.count(all)
	}
}

// rowOf returns the row of the nth open unit, which is not before the last one asked for.
func (w *walker) rowOf(n float64) *openRow {
	// Every row has a unit, which bounds the search. Without frequencies the bound is the answer.
	from := w.row
	reach := min(len(w.open)-1-from, int(max(0, n-w.open[from].through)))
	if w.row = from + reach; reach > 0 && w.open[w.row-1].through >= n {
		w.row = from + sort.Search(reach, func(i int) bool { return w.open[from+i].through >= n })
	}
	return &w.open[w.row]
}

// failures returns how many of some trials fail before the first success, which
// is all of them if none succeeds.
func failures(rng *rand.Rand, trials, chance float64) float64 {
	wait := rng.ExpFloat64()
	if wait*(1-chance) >= trials*chance { // spares the logarithm
		return trials
	}
	return min(trials, math.Floor(wait/-math.Log1p(-chance)))
}
