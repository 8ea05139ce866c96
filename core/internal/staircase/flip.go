package staircase

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core/internal/variate"
)

// candidate is a unit whose near end may set a record.
type candidate struct {
	row  int
	w, z float64
}

// flip replaces the staircase by the opposite bound of the same inverse set.
//
// Given its atom, a unit has w uniform over the atom's step, and u uniform over
// the levels at which its interval holds the atom; the corner has the greatest of
// both. The opposite bound's corners are the units whose near end sets a record
// as w rises.
//
// Knowing the record so far rules most units out by G alone, so with laws the
// atoms are taken one by one. Otherwise they go to the model together.
func (c *Chain) flip(ctx context.Context) error {
	run := len(c.atoms)
	if c.laws != nil {
		run = 1
	}
	records, base := c.mirror[:0], 0.0
	for atoms := range slices.Chunk(c.atoms, run) {
		record := c.limit(near)
		if len(records) > 0 {
			record = records[len(records)-1].z
		}
		if err := c.findCandidates(ctx, atoms, base, record, len(records) == 0); err != nil {
			return err
		}
		for _, unit := range c.candidates {
			if len(records) == 0 || unit.z > records[len(records)-1].z {
				records = append(records, atom{point: point{z: unit.z}, corner: unit.row, mass: unit.w})
			}
		}
		for k := range atoms {
			base += atoms[k].mass
		}
	}

	// Reflect. Until now a record's mass has held its w.
	c.sign = -c.sign
	slices.Reverse(records)
	top := 1.0
	for k := range records {
		r := &records[k]
		r.point, r.mass, top = c.pointAt(-r.z), max(top-r.mass, 0x1p-60), r.mass
	}
	c.atoms, c.mirror = records, c.atoms
	return nil
}

// findCandidates lists, in order of w, the units of some atoms that may beat the
// record. The first atom's step starts at the height base. If there is no record
// yet, even a unit pinned to the limit can set one.
func (c *Chain) findCandidates(ctx context.Context, atoms []atom, base, record float64, first bool) error {
	for k := range atoms {
		a := &atoms[k]
		for _, cell := range c.cells[a.first:a.end] {
			if i := int(cell.row); !c.pinned(i, near) {
				c.askLevel(i, near, record)
				c.askLevel(i, near, a.z)
				c.askLikelihood(i, &a.point)
			}
		}
	}
	levels, err := c.levels(ctx)
	if err != nil {
		return err
	}
	logs, err := c.likelihoods(ctx)
	if err != nil {
		return err
	}

	c.candidates = c.candidates[:0]
	for k := range atoms {
		a := &atoms[k]
		for j := a.first; j < a.end; j++ {
			group := group{row: int(c.cells[j].row), base: base, step: a.mass, chance: math.Inf(1)}
			if !c.pinned(group.row, near) {
				group.room = bracket{lo: record, loLevel: levels[0], hi: a.z, hiLevel: levels[1]}
				group.g = math.Exp(logs[0])
				levels, logs = levels[2:], logs[1:]
				if c.inside(record) {
					group.chance = (group.room.loLevel - group.room.hiLevel) / group.g
				}
			} else if !first {
				continue
			}
			if j < a.end-1 {
				c.nominateUnits(&group, c.cells[j].count)
			} else {
				c.nominateCorner(&group)
			}
		}
		base += a.mass
	}

	positions, err := c.positions(ctx)
	if err != nil {
		return err
	}
	for j, z := range positions {
		c.candidates[j].z = c.settle(c.candidates[j].row, near, z)
	}
	slices.SortFunc(c.candidates, func(a, b candidate) int { return cmp.Compare(a.w, b.w) })
	return nil
}

// group describes the units of one cell. Each has the level room.hiLevel + v·g
// and the height base + s·step, for independent uniforms v and s. Its near end
// falls as v rises, and beats the record if v < chance.
type group struct {
	row        int
	room       bracket
	g, chance  float64
	base, step float64
}

func (c *Chain) nominate(g *group, v, s float64) {
	c.candidates = append(c.candidates, candidate{row: g.row, w: g.base + s*g.step})
	c.askPosition(g.row, near, g.room.hiLevel+v*g.g, g.room)
}

// nominateCorner nominates the unit whose far end is at the atom, so that v = 1,
// unless that end is pinned and says nothing of v.
func (c *Chain) nominateCorner(g *group) {
	v := 1.0
	if c.pinned(g.row, far) {
		v = variate.Uniform(c.rng)
	}
	if v < g.chance {
		c.nominate(g, v, 1)
	}
}

// nominateUnits nominates those of count equal units that set a record among
// themselves. The one with the least v does; only those before it can too, and
// so on. That takes about log(count) steps.
func (c *Chain) nominateUnits(g *group, count float64) {
	floor, span := 0.0, 1.0 // the units that remain have v > floor and s < span
	for count > 0 {
		least := variate.Uniform(c.rng)
		if least*(1-floor) >= count*(g.chance-floor) {
			return // spares the logarithm: the next test would fail too
		}
		if count > 1 {
			least = -math.Expm1(math.Log1p(-least) / count)
		}
		if floor += least * (1 - floor); floor >= g.chance {
			return
		}
		before := variate.Uniform(c.rng)
		span *= before
		c.nominate(g, floor, span)
		count = variate.Binomial(c.rng, count-1, before)
	}
}
