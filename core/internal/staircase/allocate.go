package staircase

import (
	"context"
	"slices"

	"github.com/fidhost/fidhost/core/variate"
)

// route is a way of allocating. Every route draws from the same distribution,
// and the choice looks only at the corners, which allocating leaves alone.
type route int

const (
	cheapest    route = iota
	byRejection       // unit by unit, in envelope.go
	byTable           // from each row's likelihood at every atom
	byExchange        // the same, after the moves of exchange.go
	byWalk            // by Metropolis steps from the last allocation, in walk.go
)

// tableSize is the most likelihoods that are tabulated at once.
const tableSize = 1 << 20

// allocation holds the buffers of allocate.
type allocation struct {
	free     []float64 // for each row, its units that are not corners and have no atom yet
	listed   []int     // the rows to tabulate
	bands    []band
	tails    []float64
	spacings []float64
	unsorted []cell
}

// allocate gives each unit that is not a corner to atom k with probability
// proportional to massₖ·g(x | θₖ).
func (c *Chain) allocate(ctx context.Context) error {
	if len(c.walk.walkers) > 0 {
		c.allocateByWalk()
		return nil
	}
	a := &c.allocation
	a.free, a.unsorted = resize(a.free, len(c.rows)), a.unsorted[:0]
	for i := range c.rows {
		a.free[i] = c.rows[i].freq
	}
	for k := range c.atoms {
		a.free[c.atoms[k].corner]--
	}

	exchanging := c.route == byExchange || c.route == cheapest && !c.walks && c.exchangePays()
	if err := c.allocateFree(ctx, exchanging); err != nil {
		return err
	}
	c.sortCells()
	return nil
}

// allocateFree gives each row's free units to atoms, after any exchange of their masses.
func (c *Chain) allocateFree(ctx context.Context, exchanging bool) error {
	a := &c.allocation
	a.listed = a.listed[:0]
	if c.laws != nil && !exchanging && c.route != byTable {
		if err := c.allocateByRejection(); err != nil {
			return err
		}
	}
	for i, free := range a.free {
		if free > 0 {
			a.listed = append(a.listed, i)
		}
	}
	for rows := range slices.Chunk(a.listed, max(1, tableSize/len(c.atoms))) {
		bands, err := c.tabulate(ctx, rows)
		if err != nil {
			return err
		}
		if exchanging {
			c.exchangeMasses(bands)
		}
		for _, b := range bands {
			c.deal(b)
		}
	}
	return nil
}

// deal makes a multinomial draw for the free units of a row.
func (c *Chain) deal(b band) {
	a, atoms := &c.allocation, c.atoms[b.first:b.end]
	tails := resize(a.tails, len(atoms)+1) // tails[k] is the weight of atom k and those above
	a.tails = tails
	tails[len(atoms)] = 0
	for k, tail := len(atoms)-1, 0.0; k >= 0; k-- {
		tail += atoms[k].mass * b.g[k]
		tails[k] = tail
	}

	free := a.free[b.row]
	if free > 4*float64(len(atoms)) {
		// Many units: one binomial draw for each atom.
		for k := 0; free > 0; k++ {
			if count := variate.Binomial(c.rng, free, 1-tails[k+1]/tails[k]); count > 0 {
				c.give(b.row, b.first+k, count)
				free -= count
			}
		}
		return
	}

	// Few units: sorted uniforms, from exponential spacings, against the tails.
	a.spacings = resize(a.spacings, int(free))
	sum := 0.0
	for j := range a.spacings {
		sum += c.rng.ExpFloat64()
		a.spacings[j] = sum
	}
	scale := tails[0] / (sum + c.rng.ExpFloat64())
	for k, rest := len(atoms)-1, a.spacings; len(rest) > 0; k-- {
		count := 0
		for count < len(rest) && (rest[count]*scale < tails[k] || k == 0) {
			count++
		}
		if count > 0 {
			c.give(b.row, b.first+k, float64(count))
			rest = rest[count:]
		}
	}
}

// give allocates some units of row i to atom k.
func (c *Chain) give(i, k int, count float64) {
	c.allocation.unsorted = append(c.allocation.unsorted, cell{row: int32(i), atom: int32(k), count: count})
}

// sortCells sorts the allocation by atom, by counting, and adds the corners.
func (c *Chain) sortCells() {
	for k := range c.atoms {
		c.atoms[k].end, c.atoms[k].size = 0, 0
		c.give(c.atoms[k].corner, k, 1)
	}
	unsorted := c.allocation.unsorted
	for _, cell := range unsorted {
		c.atoms[cell.atom].end++
	}
	next := 0
	for k := range c.atoms {
		a := &c.atoms[k]
		a.first, a.end, next = next, next, next+a.end
	}
	c.cells = resize(c.cells, len(unsorted))
	for _, cell := range unsorted {
		a := &c.atoms[cell.atom]
		c.cells[a.end] = cell
		a.end++
		a.size += cell.count
	}
}
