package reml

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/plugins/mixed/internal/ldl"
)

// mostValues bounds the factors of the equations, of which each thread holds a copy, to 256 MiB.
const mostValues = 1 << 25

// Model is the cross-products of [Z X y], each in a standard form. Nothing after New goes over the rows.
type Model struct {
	effects []*effect // as the design has them
	coarse  []*effect // the same, from the fewest levels to the most

	fixed   regress.Basis
	least   []float64 // the least-squares coefficients, which y is less of
	unit    float64   // of y
	units   float64
	design  *regress.Design
	squares int // the values of all the blocks λ

	pattern  *ldl.Pattern
	products []product // below the diagonal and on it, where they are not 0
	owners   []span    // for each column of the equations, its row of a block among all those of λ
	solvers  *sync.Pool

	margin bool // whether the density leaves out one along the edge
}

// effect has orthonormal columns, so that its λ is in units of the error's variance.
type effect struct {
	regress.Effect
	basis regress.Basis
	first []int // of each known level's columns in the equations
	at    int   // of its block among all those of λ

	stratum
}

// block returns the effect's part of λ, by rows.
func (e *effect) block(lambda []float64) []float64 {
	return lambda[e.at:][:e.basis.Width*e.basis.Width]
}

// fineness orders the effects by their levels, and among equals puts an intercept first.
func (e *effect) fineness() int {
	if e.Intercept {
		return 2 * e.Known
	}
	return 2*e.Known + 1
}

// dim returns the number of its variances and covariances.
func (e *effect) dim() int { return e.basis.Width * (e.basis.Width + 1) / 2 }

type span struct{ first, end int }

type product struct {
	i, j, at int32
	value    float64
}

// New sums a design's rows.
func New(design *regress.Design, freq []float64) (m *Model, err error) {
	m = &Model{design: design, units: floats.Sum(freq)}
	rows := len(design.Effects[0].Index)
	if m.fixed, err = design.Basis(freq, rows); err != nil {
		return nil, err
	}
	for _, given := range design.Effects {
		e := &effect{Effect: given, at: m.squares}
		if e.basis, err = given.Basis(freq, rows); err != nil {
			return nil, err
		}
		m.effects, m.squares = append(m.effects, e), m.squares+e.basis.Width*e.basis.Width
	}
	m.coarse = slices.SortedStableFunc(slices.Values(m.effects), func(a, b *effect) int { return cmp.Compare(a.fineness(), b.fineness()) })
	y, err := m.standardise(freq)
	if err != nil {
		return nil, err
	}
	if m.arrange(len(freq)); m.pattern.Size() > mostValues {
		return nil, core.Refuse("the effects cross so many levels that their equations need %d values, and the most is %d; leave out an effect, or fit a sample of its levels", m.pattern.Size(), mostValues)
	}
	m.sum(y, freq)
	m.solvers = m.newSolvers()
	return m, nil
}

// standardise returns the residuals of least squares, with a mean square of 1.
func (m *Model) standardise(freq []float64) ([]float64, error) {
	y := slices.Clone(m.design.Y)
	if m.design.Offset != nil {
		floats.Sub(y, m.design.Offset[:len(y)])
	}
	size := floats.Norm(y, 2) / math.Sqrt(float64(len(y)))
	m.least = make([]float64, m.fixed.Width)
	for range 2 { // so that it holds to rounding
		step := make([]float64, m.fixed.Width)
		for i := range y {
			floats.AddScaled(step, freq[i]*y[i]/m.units, m.fixed.Row(i))
		}
		for i := range y {
			y[i] -= floats.Dot(step, m.fixed.Row(i))
		}
		floats.Add(m.least, step)
	}
	if m.unit = math.Sqrt(stat.MomentAbout(2, y, 0, freq)); !(m.unit > 1e-13*size) || math.IsInf(m.unit, 0) {
		return nil, core.Refuse("y is the same in every row, or is fitted exactly by the fixed terms, or is too large or too small to square; check that column")
	}
	floats.Scale(1/m.unit, y)
	return y, nil
}

// arrange gives each level its columns.
func (m *Model) arrange(rows int) {
	var graph ldl.Graph
	firsts, nodes := make([]int32, len(m.effects)), int32(0)
	for k, e := range m.effects {
		firsts[k], nodes = nodes, nodes+int32(e.Known)
		for range e.Known {
			graph.Add(e.basis.Width)
		}
		for j, other := range m.effects[:k] {
			for i := range rows {
				graph.Join(firsts[k]+int32(e.Index[i]), firsts[j]+int32(other.Index[i]))
			}
		}
	}
	m.pattern = ldl.Analyse(&graph, m.fixed.Width+1)
	m.owners = make([]span, m.pattern.N)
	for k, e := range m.effects {
		e.first = m.pattern.First[firsts[k]:][:e.Known]
		for _, first := range e.first {
			for a := range e.basis.Width {
				m.owners[first+a] = span{e.at + a*e.basis.Width, e.at + (a+1)*e.basis.Width}
			}
		}
	}
}

// firstFixed is the column of the first fixed effect, and last that of y.
func (m *Model) firstFixed() int { return m.last() - m.fixed.Width }
func (m *Model) last() int       { return m.pattern.N - 1 }

func (m *Model) sum(y, freq []float64) {
	products := map[int32]int{} // where each is in the list
	add := func(i, j int, value float64) {
		at := int32(m.pattern.Index(i, j))
		if _, known := products[at]; !known {
			products[at], m.products = len(m.products), append(m.products, product{i: int32(i), j: int32(j), at: at})
		}
		m.products[products[at]].value += value
	}
	width := m.fixed.Width + 1
	border, row := make([]float64, m.firstFixed()*width), make([]float64, width)
	for i := range y {
		copy(row, m.fixed.Row(i))
		row[width-1] = y[i]
		for k, e := range m.effects {
			for a, z := range e.basis.Row(i) {
				column := e.first[e.Index[i]] + a
				floats.AddScaled(border[column*width:][:width], freq[i]*z, row)
				for j, other := range m.effects[:k+1] {
					for b, w := range other.basis.Row(i) {
						if j < k || b <= a {
							add(column, other.first[other.Index[i]]+b, freq[i]*z*w)
						}
					}
				}
			}
		}
	}
	direct := func(i, j int, value float64) {
		m.products = append(m.products, product{int32(i), int32(j), int32(m.pattern.Index(i, j)), value})
	}
	for k, value := range border {
		direct(m.firstFixed()+k%width, k/width, value)
	}
	for j := range width { // these are orthonormal
		direct(m.firstFixed()+j, m.firstFixed()+j, m.units)
	}
}

// multiply sets dst to the cross-products times x.
func (m *Model) multiply(dst, x []float64) {
	clear(dst)
	for _, p := range m.products {
		if dst[p.i] += p.value * x[p.j]; p.i != p.j {
			dst[p.j] += p.value * x[p.i]
		}
	}
}

// Dim returns the number of coordinates: the variances and covariances, less that of the error.
func (m *Model) Dim() (dim int) {
	for _, e := range m.effects {
		dim += e.dim()
	}
	return dim
}

// Work returns about how many multiplications the density takes at a point.
func (m *Model) Work() float64 { return m.pattern.Work() + float64(4*(m.squares+1)*len(m.products)) }
