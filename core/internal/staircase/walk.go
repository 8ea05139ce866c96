package staircase

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"
)

// walk holds the units one by one, and moves them among the atoms by Metropolis steps.
//
// A step costs a small share of an exact draw, and forgets nearly as much. Redrawing the masses
// given the allocation moves F by 1/√n, while its fiducial spread is about 1/√K. So a half-sweep
// alternates the two some n/K times, and the sweeps that a chain needs do not grow with n.
type walk struct {
	walkers []walker
	ledges  []ledge
	guide   []int32 // guide[j] is the atom at the height j<<shift
	shift   uint
	bits    stream
}

// walker is a unit that is not a corner.
type walker struct {
	a, b      float64 // its row's
	w         float64 // at the last flip
	stride    int32
	row, atom int32
}

// retired is the row of a walker that has become a corner.
const retired = -1

// ledge is what a step needs to know of an atom. Heights are whole numbers, of which all the
// atoms together have 2⁶³.
type ledge struct {
	base, top    uint64
	a, b, shared float64 // NaN at a limit of the range
	size         int
}

// walkPays reports whether walking is quicker than the exchanges, whose cost follows the rows.
func (s *Sampler) walkPays() bool {
	const mostWalkers, mostInARow = 1 << 21, 4
	rows := float64(len(s.rows))
	return s.units <= mostWalkers && (s.units < mostInARow*rows || rows*3*math.Sqrt(s.units) > tableSize)
}

// measureStrides gives each row the share of the units whose own estimates are within
// about two of its standard errors, on one side.
func (s *Sampler) measureStrides(ctx context.Context) error {
	const tail = 0.01
	lower, upper, err := Intervals(ctx, s.counts, 1-tail, tail)
	if err != nil {
		return err
	}
	sorted := slices.Clone(s.rows)
	sort.Slice(sorted, func(i, j int) bool { return sorted[i].mode < sorted[j].mode })
	before := make([]float64, len(sorted)+1)
	for i, r := range sorted {
		before[i+1] = before[i] + r.freq
	}
	for i := range s.rows {
		first := sort.Search(len(sorted), func(j int) bool { return sorted[j].mode >= lower[i] })
		end := sort.Search(len(sorted), func(j int) bool { return sorted[j].mode > upper[i] })
		s.rows[i].stride = int32(min((before[end]-before[first]+3)/2/s.units, 1) * (1<<31 - 1))
	}
	return nil
}

func (w *walk) reset(rng *rand.Rand) { w.walkers, w.bits = w.walkers[:0], stream(rng.Uint64()) }

// add lists a unit of row i at a height, and returns its place.
func (w *walk) add(i int, height float64) int {
	w.walkers = append(w.walkers, walker{row: int32(i), w: height})
	return len(w.walkers) - 1
}

// allocateByWalk starts from the allocation that the flip left, which the units' w determine.
func (c *Chain) allocateByWalk() {
	w := &c.walk
	w.ledges = resize(w.ledges, len(c.atoms))
	for k := range c.atoms {
		if a := &c.atoms[k]; a.separate {
			w.ledges[k] = ledge{a: a.a, b: a.b, shared: a.shared}
		} else {
			w.ledges[k] = ledge{shared: math.NaN()}
		}
	}
	perMass := w.measure(c.atoms)
	free := w.walkers[:0]
	for _, unit := range w.walkers {
		if unit.row != retired {
			r := &c.rows[unit.row]
			free = append(free, walker{a: r.a, b: r.b, stride: r.stride, row: unit.row, atom: int32(w.atomAt(min(uint64(max(1-unit.w, 0)*perMass), math.MaxInt64)))})
		}
	}

	c.step(free)
	for range len(free) / (2 * len(c.atoms)) {
		c.redrawMasses()
		w.measure(c.atoms)
		c.step(free)
	}
	c.allocation.unsorted = c.allocation.unsorted[:0]
	for i := range free {
		c.give(int(free[i].row), int(free[i].atom), 1)
	}
	c.sortCells()
}

// measure gives the ledges the atoms' masses and no units, and returns the height of a mass of 1.
func (w *walk) measure(atoms []atom) (perMass float64) {
	total := 0.0
	for k := range atoms {
		total += atoms[k].mass
	}
	w.shift = uint(63 - bits.Len(uint(4*len(atoms))))
	w.guide, perMass = resize(w.guide, 1<<(63-w.shift)+1), 0x1p63/total
	clear(w.guide)
	base := uint64(0)
	for k := range atoms {
		top := min(base+uint64(atoms[k].mass*perMass), math.MaxInt64)
		w.ledges[k].base, w.ledges[k].top, w.ledges[k].size, base = base, top, 0, top
		w.guide[top>>w.shift+1]++
	}
	w.ledges[len(atoms)-1].top = 1 << 63
	below := int32(0)
	for j, count := range w.guide {
		below += count
		w.guide[j] = min(below, int32(len(atoms)-1))
	}
	return perMass
}

func (w *walk) atomAt(height uint64) int {
	k := int(w.guide[height>>(w.shift&63)])
	for w.ledges[k].top <= height {
		k++
	}
	return k
}

// step offers each unit a nearby height, accepts it by the likelihood, and counts the atoms' units.
// It has no branch that is hard to predict, since one would cost more than all the rest.
func (c *Chain) step(units []walker) {
	for rest := units; len(rest) > 0; {
		var next int
		var verdict uint64
		if rest, next, verdict = c.walk.stepUntilClose(rest); len(rest) > 0 {
			u := &rest[0]
			if c.likelihoodAt(int(u.row), &c.atoms[next].point)-c.likelihoodAt(int(u.row), &c.atoms[u.atom].point) > math.Log(toUniform(verdict)) {
				u.atom = int32(next)
			}
			c.walk.ledges[u.atom].size++
			rest = rest[1:]
		}
	}
	for k := range c.atoms {
		c.atoms[k].size = float64(c.walk.ledges[k].size + 1)
	}
}

// stepUntilClose stops at a unit whose step is too close to call without a logarithm.
func (w *walk) stepUntilClose(units []walker) (rest []walker, next int, verdict uint64) {
	ledges := w.ledges
	for i := range units {
		u, place := &units[i], w.bits.next()
		k := int(u.atom)
		from := &ledges[k]
		within, _ := bits.Mul64(place, from.top-from.base)
		height := int64(from.base+within) + 2*int64(u.stride)*int64(int32(place))
		next := w.atomAt(uint64(height ^ height>>63)) // reflected at both ends

		verdict := w.bits.next()
		to, edge := &ledges[next], &logUniforms[verdict>>(64-logBits)]
		margin := u.a*(to.a-from.a) + u.b*(to.b-from.b) + (to.shared - from.shared - edge.middle)
		if !(margin*margin > edge.square) {
			return units[i:], next, verdict
		}
		k = next ^ (next^k)&int(int64(math.Float64bits(margin))>>63)
		u.atom = int32(k)
		ledges[k].size++
	}
	return nil, 0, 0
}

const logBits = 9

// logUniforms encloses the logarithm of a uniform variate, given its first bits.
var logUniforms = func() (table [1 << logBits]struct{ middle, square float64 }) {
	table[0].square = math.Inf(1)
	for j := 1; j < len(table); j++ {
		lo, hi := math.Log(float64(j)/(1<<logBits)), math.Log(float64(j+1)/(1<<logBits))
		table[j].middle, table[j].square = (lo+hi)/2, (hi-lo)*(hi-lo)/4
	}
	return table
}()

// stream is Wang Yi's generator wyrand. Unlike those of math/rand, it is inlined.
type stream uint64

func (s *stream) next() uint64 {
	*s += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*s), uint64(*s)^0xe7037ed1a0b428db)
	return hi ^ lo
}

func (s *stream) uniform() float64 { return toUniform(s.next()) }

// toUniform returns a number strictly between 0 and 1.
func toUniform(bits uint64) float64 { return (float64(int64(bits>>12)) + 0.5) * 0x1p-52 }
