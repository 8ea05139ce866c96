package staircase

import (
	"context"
	"errors"
	"math"
	"sort"
)

// negligible is how far below its best a row's log likelihood can matter: among a
// billion units the masses differ by far less.
const negligible = 50

// band is a row's likelihood at the atoms from first on, as a share of the greatest.
// At the others it is negligible.
type band struct {
	row, first, end int
	g               []float64
}

// tabulate returns the bands of some rows. They are valid until the next question.
func (c *Chain) tabulate(ctx context.Context, rows []int) ([]band, error) {
	bands := c.allocation.bands[:0]
	for _, i := range rows {
		first, end := c.reachOf(i)
		c.askLikelihoods(i, c.atoms[first:end])
		bands = append(bands, band{row: i, first: first, end: end})
	}
	c.allocation.bands = bands
	logs, err := c.likelihoods(ctx)
	if err != nil {
		return nil, err
	}
	for j := range bands {
		b := &bands[j]
		b.g, logs = logs[:b.end-b.first], logs[b.end-b.first:]
		best := math.Inf(-1)
		for _, log := range b.g {
			if log > best {
				best = log
			}
		}
		if math.IsInf(best, 0) {
			return nil, errors.New("the model's log pmf is infinite where its G* says that the count is possible")
		}
		for k, log := range b.g {
			b.g[k] = decay(best - log)
		}
	}
	return bands, nil
}

// reachOf returns a range of atoms outside which row i's likelihood is negligible.
// A separable likelihood has one peak and is cheap, so bisection finds its flanks.
func (c *Chain) reachOf(i int) (first, end int) {
	const fewAtoms = 48
	atoms, r := c.atoms, &c.rows[i]
	if c.separable == nil || len(atoms) <= fewAtoms {
		return 0, len(atoms)
	}
	peak := sort.Search(len(atoms)-1, func(k int) bool { return atoms[k].z >= c.sign*r.mode })
	floor := max(c.likelihoodAt(i, &atoms[peak].point), c.likelihoodAt(i, &atoms[max(peak-1, 0)].point)) - negligible
	faint := func(k int) bool { return c.likelihoodAt(i, &atoms[k].point) < floor }
	first = sort.Search(peak, func(k int) bool { return !faint(k) })
	return first, peak + sort.Search(len(atoms)-peak, func(k int) bool { return faint(peak + k) })
}

// decay returns exp(-x) for x ≥ 0, to 15 digits, or 0 if that is negligible.
// Unlike [math.Exp], it is inlined in the loop that calls it.
func decay(x float64) float64 {
	if !(x < negligible) {
		return 0
	}
	k := int(x*decaySteps + 0.5)
	r := float64(k)*(1.0/decaySteps) - x
	return decays[k] * (1 + r*(1+r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120+r*(1.0/720)))))))
}

const decaySteps = 32

var decays = func() (table [negligible*decaySteps + 1]float64) {
	for k := range table {
		table[k] = math.Exp(-float64(k) / decaySteps)
	}
	return table
}()
