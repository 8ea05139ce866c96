package polygon

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/internal/metropolis"
)

// Sampler holds what the chains of one data set share.
type Sampler struct {
	law    Law
	rising bool

	centre, spread float64 // rows and bounds are in these units
	rows           []row
	bounds         []bound
	places         []float64 // of the bounds, exactly as given
	vertices       *metropolis.Sampler

	// A polygon of k vertices is kept with the chance fewest/k.
	fewest int
}

type row struct {
	censor.Row
	width float64
}

// New prepares a sampler. No row may be exact, and at least two units must have ends at
// different places. With rising, only lines of positive slope count. That is needed if any
// row has two ends.
func New(ctx context.Context, law Law, rows []censor.Row, rising bool, seed core.Seed) (*Sampler, error) {
	s := &Sampler{law: law, rising: rising}
	rows = slices.SortedFunc(slices.Values(rows), func(a, b censor.Row) int {
		return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right), cmp.Compare(a.Freq, b.Freq))
	})
	var ends, freq []float64
	for i, r := range rows {
		for k, x := range []float64{r.Left, r.Right} {
			if !math.IsInf(x, 0) {
				s.bounds, ends, freq = append(s.bounds, bound{x: x, row: i, top: k == 1}), append(ends, x), append(freq, r.Freq)
			}
		}
	}
	if len(ends) == 0 || slices.Min(ends) == slices.Max(ends) {
		return nil, errors.New("the rows fix no line")
	}
	half := slices.Max(ends)/2 - slices.Min(ends)/2
	s.centre = slices.Min(ends) + half
	for i := range ends {
		ends[i] = (ends[i] - s.centre) / half
	}
	mean, sd := stat.PopMeanStdDev(ends, freq)
	s.centre, s.spread = s.centre+mean*half, sd*half
	s.standardise(rows)
	s.fewest = s.fewestVertices()

	fields := sync.Pool{New: func() any { return s.newField() }}
	evaluate := func(_ context.Context, z, dst []float64) error {
		f := fields.Get().(*field)
		defer fields.Put(f)
		for i := range len(z) / 2 {
			a, b, logSlope := z[2*i], z[2*i+1], 0.0
			if rising {
				b, logSlope = math.Exp(b), b
			}
			dst[3*i], dst[3*i+1], dst[3*i+2] = f.evaluate(a, b)+logSlope, a, b
		}
		return nil
	}
	// A law with a short tail gives a far row no probability unless the line is shallow.
	starts := []float64{0, 0, 0, 0}
	if rising {
		starts[3] = math.Log(sd)
	}
	var err error
	s.vertices, err = metropolis.New(ctx, metropolis.Target{Dim: 2, Width: 2, Evaluate: evaluate}, starts, 3000, seed)
	return s, err
}

// standardise puts the rows in the sampler's units, and the bounds in order.
func (s *Sampler) standardise(rows []censor.Row) {
	for _, r := range rows {
		width := (r.Right - r.Left) / s.spread
		r.Left, r.Right = (r.Left-s.centre)/s.spread, (r.Right-s.centre)/s.spread
		s.rows = append(s.rows, row{r, width})
	}
	slices.SortStableFunc(s.bounds, func(a, b bound) int { return cmp.Compare(a.x, b.x) })
	seen := map[int]int{}
	for c := range s.bounds {
		d := &s.bounds[c]
		s.places = append(s.places, d.x)
		d.x, d.other = (d.x-s.centre)/s.spread, -1
		if other, ok := seen[d.row]; ok {
			d.other, s.bounds[other].other = other, c
		}
		seen[d.row] = c
	}
}

// fewestVertices returns 3 if every polygon is bounded, as it is when the top and bottom bounds
// overlap both ways. With few bounds it returns 1, since the extra sweeps are then cheap, and part the draws.
func (s *Sampler) fewestVertices() int {
	const many = 200
	overlaps := func(top bool) bool {
		first := slices.IndexFunc(s.bounds, func(d bound) bool { return d.top == top })
		return first >= 0 && slices.ContainsFunc(s.bounds, func(d bound) bool { return d.top != top && d.x > s.bounds[first].x })
	}
	if !s.rising && len(s.bounds) > many && overlaps(true) && overlaps(false) {
		return 3
	}
	return 1
}

// Chain is a Markov chain of polygons, whose neighbours are nearly independent.
type Chain struct {
	*field
	rng      *rand.Rand
	vertices *metropolis.Chain

	gaps           []float64
	corners, spare []corner
	polygon        Polygon
}

// Start starts a chain.
func (s *Sampler) Start(ctx context.Context, seed core.Seed) (*Chain, error) {
	vertices, err := s.vertices.Start(ctx, seed, nil)
	return &Chain{field: s.newField(), rng: seed.Derive("errors").Rand(), vertices: vertices, gaps: make([]float64, len(s.bounds))}, err
}

// Next returns a polygon, which is valid until the next call. The vertices that count are
// the finite ones, and if the sampler is rising, only those of positive slope.
func (c *Chain) Next(ctx context.Context) (Polygon, error) {
	for {
		line, err := c.vertices.Sweep(ctx)
		if err != nil {
			return nil, err
		}
		a, b := line[0], line[1]
		c.evaluate(a, b)
		first, second := c.pair(c.rng)
		c.slacks(c.rng, first, second, c.gaps)
		c.corners, c.spare = c.outline(first, second, c.gaps, c.corners, c.spare)

		counted := 0
		c.polygon = c.polygon[:0]
		for _, v := range c.corners {
			vertex := Line{c.centre, a + v.a, (b + v.b) / c.spread}
			if d := c.bounds[v.bound]; v.w == 0 {
				vertex = Line{c.places[v.bound], a + b*d.x + mirrored(c.gaps[v.bound], d.top), math.Inf(int(v.b))}
			} else if !c.rising || vertex.Slope > 0 {
				counted++
			}
			c.polygon = append(c.polygon, vertex)
		}
		if c.rng.IntN(max(counted, 1)) < c.fewest {
			return c.polygon, nil
		}
	}
}

// Any returns a random one of a polygon's vertices that count, or of those that are infinite.
func (c *Chain) Any(p Polygon) Line {
	for {
		if line := p[c.rng.IntN(len(p))]; !c.rising || line.Slope > 0 {
			return line
		}
	}
}
