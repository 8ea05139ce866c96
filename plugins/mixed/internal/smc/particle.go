package smc

import (
	"math"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core/polygon"
	"github.com/fidhost/fidhost/core/variate"
	"github.com/fidhost/fidhost/internal/small"
)

// particle is Z for the rows so far, and the polytope that it leaves.
type particle struct {
	polytope
	z []float64
}

// mover changes particles. It is the working memory of one goroutine.
type mover struct {
	*Design
	knife
	rng *rand.Rand

	row, centre, gram, heights, excess []float64
	root                               small.Cholesky
}

func newMover(g *Design, rng *rand.Rand) *mover {
	return &mover{Design: g, rng: rng, row: make([]float64, g.d), centre: make([]float64, g.d), gram: make([]float64, 2*g.d*g.d)}
}

const dead = -math.MaxFloat64 // the log weight of a particle whose polytope is lost

// aim draws the new levels of some rows, given roughly the mean of their responses at the
// polytope's centre. It returns the log weight that makes up for that.
func (m *mover) aim(p *particle, fresh []int, first, end int) float64 {
	clear(m.centre)
	for v := range p.vertices() {
		for j, x := range p.point(v) {
			m.centre[j] += x / float64(p.vertices())
		}
	}
	levels, spread, drawn := m.rows[first].Levels, 0.0, 0.0
	for _, i := range fresh {
		sigma := m.centre[m.fixed+i]
		p.z[levels[i]] = m.rng.NormFloat64()
		spread, drawn = spread+sigma*sigma, drawn+sigma*p.z[levels[i]]
	}
	gap, rows := drawn, float64(end-first) // what the new levels must explain
	for t := first; t < end; t++ {
		gap += m.rows[t].Y / rows
		for j, x := range m.centre[:m.d-1] {
			gap -= x * m.entry(p.z, t, j) / rows
		}
	}
	// The noise is overstated, so that the weights stay bounded.
	sigma, width := m.centre[m.d-1], m.upper[first]-m.lower[first]
	noise := 1.5*sigma*sigma/rows + width*width
	pull := (gap - drawn - math.Sqrt(noise)*m.rng.NormFloat64()) / (spread + noise)
	for _, i := range fresh {
		p.z[levels[i]] += m.centre[m.fixed+i] * pull
	}
	miss := gap - drawn - spread*pull
	return (miss*miss/noise - gap*gap/(spread+noise) - math.Log1p(spread/noise)) / 2
}

// add draws a row's error from those that leave some of the polytope, and returns the log weight.
func (m *mover) add(p *particle, t int) float64 {
	last := m.d - 1
	for j := range last {
		m.row[j] = m.entry(p.z, t, j)
	}
	least, greatest := math.Inf(1), math.Inf(-1)
	m.heights = m.heights[:0]
	for points := p.points; len(points) > 0; points = points[m.d:] {
		height := 0.0
		for j, x := range m.row[:last] {
			height += x * points[j]
		}
		perSigma := 1 / max(points[last], 1e-150)
		if z := (m.lower[t] - height) * perSigma; z < least {
			least = z
		}
		if z := (m.upper[t] - height) * perSigma; z > greatest {
			greatest = z
		}
		m.heights = append(m.heights, height)
	}
	z, logWeight := m.between(least, greatest)
	if p.z[m.rows[t].Levels[len(m.effects)-1]], m.row[last] = z, z; !(logWeight > dead) {
		return dead
	}

	m.excess = m.excess[:0]
	for v, height := range m.heights {
		m.excess = append(m.excess, m.lower[t]-height-z*p.points[v*m.d+last])
	}
	if !m.cut(&p.polytope, m.excess, int32(2*t)) {
		return dead
	}
	m.excess = m.excess[:0]
	for points := p.points; len(points) > 0; points = points[m.d:] {
		excess := -m.upper[t]
		for j, x := range m.row {
			excess += x * points[j]
		}
		m.excess = append(m.excess, excess)
	}
	if !m.cut(&p.polytope, m.excess, int32(2*t+1)) {
		return dead
	}
	return logWeight
}

// between draws a weighted normal within an interval. Over a short one a uniform does as well.
func (m *mover) between(lo, hi float64) (z, logWeight float64) {
	var law polygon.Normal
	if u := variate.Uniform(m.rng); (hi-lo)*max(-lo, hi, 1) < 1 {
		z = lo + u*(hi-lo)
		return z, law.LogPDF(z) + math.Log(hi-lo)
	}
	upper := lo > 0
	if upper {
		lo, hi = hi, lo
	}
	near := law.LogTail(hi, upper)
	share := -math.Expm1(law.LogTail(lo, upper) - near)
	return law.Quantile(near+math.Log1p(-share*variate.Uniform(m.rng)), upper), near + math.Log(share)
}

// vertex appends a random vertex. A σ and its Z can both change sign, so one that is negative
// throughout is turned. One that is negative only here becomes 0.
func (m *mover) vertex(dst []float64, p *particle) []float64 {
	dst = append(dst, p.point(m.rng.IntN(p.vertices()))...)
	for j, chosen := m.fixed, dst[len(dst)-m.d:]; j < m.d; j++ {
		negative := true
		for v := 0; negative && v < p.vertices(); v++ {
			negative = p.point(v)[j] < 0
		}
		if negative {
			chosen[j] = -chosen[j]
		}
		if chosen[j] < 1e-13 {
			chosen[j] = 0
		}
	}
	return dst
}
