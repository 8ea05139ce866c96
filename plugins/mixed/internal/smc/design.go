// Package smc samples the fiducial distribution of a normal linear mixed model,
//
//	Y = Xβ + Σ σᵢ Vᵢ Zᵢ,
//
// whose last effect is the error, from responses that are known to within a resolution. Given Z,
// the (β, σ) that fit are a polytope, and the target is that of Z given that the polytope is not
// empty. The method is the sequential Monte Carlo of Cisewski and Hannig (2012), "Generalized
// fiducial inference for normal linear mixed models": rows are added in turn, and after each
// resampling the particles are altered by moves that transform their polytopes linearly.
//
// It departs from the paper in its proposals alone. An error comes from the normal, and a new
// level's Z is aimed at that level's rows.
package smc

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Row is one response. Its covariates start with the intercept's 1, and it has a level of each
// effect but the error. All should be of a size near 1.
type Row struct {
	Y      float64
	X      []float64
	Levels []int
}

// Design is the rows in the order in which they are added. A parameter has the index of its
// column: the fixed effects, then the random ones, then the error.
type Design struct {
	fixed, d     int
	rows         []Row // whose Levels now index a particle's z, and end with the error's
	lower, upper []float64
	effects      []effect
	size         int // of z
}

type effect struct {
	firstRows []int // of each level, in order
	offset    int   // of its levels in z
	coarser   []int // the columns that are constant within each level
}

// ErrUnidentified says that some column is a combination of the others.
var ErrUnidentified = errors.New("the effects cannot be told apart")

// NewDesign orders the rows: first some that fix all the parameters, and then level by level.
func NewDesign(rows []Row, resolution float64) (*Design, error) {
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(a, b Row) int { return slices.Compare(a.Levels, b.Levels) })
	g := &Design{fixed: len(rows[0].X), d: len(rows[0].X) + len(rows[0].Levels) + 1}
	basis := g.basisOf(rows)
	if len(basis) < g.d {
		return nil, ErrUnidentified
	}
	order := basis
	for k := range rows {
		if !slices.Contains(basis, k) {
			order = append(order, k)
		}
	}

	// Tied responses would put many facets through one vertex, so the bounds are shaken a little.
	rng := core.Seed{}.Derive("bounds").Rand()
	for t, k := range order {
		row := rows[k]
		row.Levels = append(slices.Clone(row.Levels), t)
		g.rows = append(g.rows, row)
		g.lower = append(g.lower, row.Y-resolution*(0.5+1e-5*rng.Float64()))
		g.upper = append(g.upper, row.Y+resolution*(0.5+1e-5*rng.Float64()))
	}
	for i := range g.d - g.fixed {
		g.number(i)
	}
	for i := range g.effects {
		g.findCoarser(i)
	}
	return g, nil
}

// basisOf returns the first rows that are independent when Z is in general position. It passes over
// rows that add little, since the first polytope would then be enormous.
func (g *Design) basisOf(rows []Row) (basis []int) {
	rng, z := core.Seed{}.Derive("general position").Rand(), map[[2]int]float64{}
	var spanned [][]float64
	for _, least := range []float64{0.1, 1e-6} {
		for k, row := range rows {
			v := slices.Clone(row.X)
			for i, level := range append(slices.Clone(row.Levels), k) {
				z[[2]int{i, level}] = cmp.Or(z[[2]int{i, level}], rng.NormFloat64())
				v = append(v, z[[2]int{i, level}])
			}
			for _, unit := range slices.Concat(spanned, spanned) {
				floats.AddScaled(v, -floats.Dot(v, unit), unit)
			}
			if length := floats.Norm(v, 2); length > least && len(basis) < g.d {
				basis, spanned = append(basis, k), append(spanned, floats.ScaleTo(v, 1/length, v))
			}
		}
	}
	return basis
}

// number gives an effect's levels their places in z, in the order in which they first come.
func (g *Design) number(i int) {
	e, places := effect{offset: g.size}, map[int]int{}
	for t, row := range g.rows {
		place, seen := places[row.Levels[i]]
		if !seen {
			place, e.firstRows = g.size+len(e.firstRows), append(e.firstRows, t)
		}
		places[row.Levels[i]], row.Levels[i] = place, place
	}
	g.effects, g.size = append(g.effects, e), g.size+len(e.firstRows)
}

func (g *Design) findCoarser(i int) {
	e := &g.effects[i]
	for j := range g.d {
		if j != g.fixed+i && !slices.ContainsFunc(g.rows, func(row Row) bool {
			first := g.rows[e.firstRows[row.Levels[i]-e.offset]]
			if j < g.fixed {
				return math.Abs(row.X[j]-first.X[j]) > 0
			}
			return row.Levels[j-g.fixed] != first.Levels[j-g.fixed]
		}) {
			e.coarser = append(e.coarser, j)
		}
	}
}

// entry returns what multiplies a parameter in a row.
func (g *Design) entry(z []float64, row, column int) float64 {
	if column < g.fixed {
		return g.rows[row].X[column]
	}
	return z[g.rows[row].Levels[column-g.fixed]]
}

// fresh returns the effects, other than the error, of which a row has a new level.
func (g *Design) fresh(row int) (effects []int) {
	for i, e := range g.effects[:len(g.effects)-1] {
		if e.firstRows[g.rows[row].Levels[i]-e.offset] == row {
			effects = append(effects, i)
		}
	}
	return effects
}

// stepEnd returns the row after the last that is added together with one: the rest of its cell
// if it has a new level, since the proposal looks ahead to those.
func (g *Design) stepEnd(row int) int {
	const most = 10
	end, cell := row+1, g.rows[row].Levels[:len(g.effects)-1]
	for g.fresh(row) != nil && end < min(len(g.rows), row+most) && slices.Equal(g.rows[end].Levels[:len(cell)], cell) {
		end++
	}
	return end
}
