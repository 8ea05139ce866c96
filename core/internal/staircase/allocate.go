package staircase

import (
	"context"
	"errors"
	"math"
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
)

// tableSize is the most likelihoods that are tabulated at once.
const tableSize = 1 << 20

// allocation holds the buffers of allocate.
type allocation struct {
	free     []float64 // for each row, its units that are not corners and have no atom yet
	listed   []int     // the rows to tabulate
	tails    []float64
	spacings []float64
	unsorted []cell
}

// allocate gives each unit that is not a corner to atom k with probability
// proportional to massₖ·g(x | θₖ).
func (c *Chain) allocate(ctx context.Context) error {
	a := &c.allocation
	a.free, a.listed, a.unsorted = resize(a.free, len(c.rows)), a.listed[:0], a.unsorted[:0]
	for i := range c.rows {
		a.free[i] = c.rows[i].freq
	}
	for k := range c.atoms {
		a.free[c.atoms[k].corner]--
	}

	exchanging := c.route == byExchange || c.route == cheapest && c.exchangePays()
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
		table, err := c.tabulate(ctx, rows)
		if err != nil {
			return err
		}
		if exchanging {
			c.exchangeMasses(rows, table)
		}
		for j, i := range rows {
			c.deal(i, table[j*len(c.atoms):][:len(c.atoms)])
		}
	}
	c.sortCells()
	return nil
}

// tabulate returns, for one row after another, its likelihood at every atom as a
// share of the greatest.
func (c *Chain) tabulate(ctx context.Context, rows []int) ([]float64, error) {
	// A likelihood this far below the row's best cannot matter: among a billion
	// units the masses differ by far less.
	const negligible = -50

	for _, i := range rows {
		c.askLikelihoods(i, c.atoms)
	}
	table, err := c.likelihoods(ctx)
	if err != nil {
		return nil, err
	}
	for row := range slices.Chunk(table, len(c.atoms)) {
		best := math.Inf(-1)
		for _, log := range row {
			if log > best {
				best = log
			}
		}
		if math.IsInf(best, 0) {
			return nil, errors.New("the model's log pmf is infinite where its G* says that the count is possible")
		}
		for k, log := range row {
			if row[k] = 0; log-best > negligible {
				row[k] = math.Exp(log - best)
			}
		}
	}
	return table, nil
}

// deal makes a multinomial draw for the free units of row i, whose likelihood at
// atom k is g[k].
func (c *Chain) deal(i int, g []float64) {
	a := &c.allocation
	tails := resize(a.tails, len(c.atoms)+1) // tails[k] is the weight of atom k and those above
	a.tails = tails
	tails[len(c.atoms)] = 0
	for k, tail := len(c.atoms)-1, 0.0; k >= 0; k-- {
		tail += c.atoms[k].mass * g[k]
		tails[k] = tail
	}

	free := a.free[i]
	if free > 4*float64(len(c.atoms)) {
		// Many units: one binomial draw for each atom.
		for k := 0; free > 0; k++ {
			if count := variate.Binomial(c.rng, free, 1-tails[k+1]/tails[k]); count > 0 {
				c.give(i, k, count)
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
	for k, rest := len(c.atoms)-1, a.spacings; len(rest) > 0; k-- {
		count := 0
		for count < len(rest) && (rest[count]*scale < tails[k] || k == 0) {
			count++
		}
		if count > 0 {
			c.give(i, k, float64(count))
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
