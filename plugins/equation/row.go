package equation

import (
	"context"
	"math"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// row evaluates the equation at one set of covariates. It is for one goroutine.
type row struct {
	*sample
	machine *tape.Machine
	cells   [][]float64
	one     [2]float64
}

// rows is a pool of those.
type rows struct{ *sync.Pool }

func (s *sample) newRows() rows {
	return rows{&sync.Pool{New: func() any {
		r := &row{sample: s, cells: s.pick([]int{0})}
		r.machine = s.NewMachine(r.cells, 1)
		return r
	}}}
}

// get returns one at a row of the data, or after those a new row.
func (p rows) get(theta []float64, index int) *row {
	r := p.Get().(*row)
	set(r.machine, theta[:r.p])
	for j, column := range r.table {
		r.setCell(j, column[index])
	}
	return r
}

func (p rows) put(r *row) { p.Put(r) }

func (r *row) setCell(column int, x float64) {
	if r.cells[column][0] != x {
		r.cells[column][0] = x
		r.machine.Reread()
	}
}

func (r *row) of(n tape.Node, y float64) float64 {
	r.machine.Set(valueVariable, y)
	return r.machine.Value(n)[0]
}

// at returns the p-quantile of the left side.
func (r *row) at(p float64) float64 {
	if r.machine.Value(r.quartiles[1])[0] < r.machine.Value(r.quartiles[0])[0] {
		p = 1 - p
	}
	r.machine.Set(noiseVariable, r.law.quantile(p))
	return r.machine.Value(r.g)[0]
}

// response undoes the left side. One that it cannot reach, such as a negative square root, is the end of its range.
func (r *row) response(y float64) float64 {
	if x := r.of(r.back, y); !math.IsNaN(x) || math.IsNaN(y) {
		return x
	}
	inside := r.y[0]
	for range 60 {
		if middle := inside + (y-inside)/2; math.IsNaN(r.of(r.back, middle)) {
			y = middle
		} else {
			inside = middle
		}
	}
	return r.of(r.back, inside)
}

func (r *row) noiseAt(y float64) float64 {
	r.machine.Set(valueVariable, y)
	r.one[0] = y
	return r.solve(r.machine, r.one[:1], r.one[1:])[0]
}

func (r *row) cdf(response float64) float64 {
	y := r.of(r.left, response)
	if math.IsNaN(y) {
		y = math.Inf(int(sign(response - r.sample.response[0])))
	}
	lower, _ := r.tailsAt(r.machine, 0, y, r.noiseAt(y))
	return lower
}

// hazard is as in package censor. For a noise that is positive, the steepness is that of its logarithm.
func (r *row) hazard(y float64, upper bool) (rate, steepness float64) {
	u := r.noiseAt(y)
	steepness = -math.Log(math.Abs(r.machine.Value(r.slope)[0]))
	tail, above := r.tailsAt(r.machine, 0, y, u)
	if upper {
		tail = above
	}
	rate = r.law.LogPDF(u) + steepness - math.Log(tail)
	if r.law.quantile(0) == 0 {
		steepness -= math.Log(u)
	}
	if !isFinite(rate + steepness) {
		return math.Inf(-1), 0
	}
	return rate, steepness
}

// function makes one of a density's. Its rows are the exact points, and then the new rows.
func (s *sample) function(f func(r *row, x float64) float64) core.Function {
	pool := s.newRows()
	return func(_ context.Context, p core.Points, dst []float64) error {
		for i, index := range p.Rows {
			switch {
			case index < s.exact:
				index = s.row[index]
			case len(s.table) > 0:
				index += s.rows - s.exact
			}
			r := pool.get(p.At[i*len(s.names):], index)
			dst[i] = f(r, p.X[i])
			if pool.put(r); math.IsNaN(dst[i]) && index >= s.rows && len(s.table) > 0 {
				return core.Refuse("--new: in row %d the equation is undefined where %s; correct the row, or rule such values out with --set where", index-s.rows+1, s.describe(p.At[i*len(s.names):]))
			}
		}
		return nil
	}
}

// cross returns the covariate at which a noise u gives the left side y. It looks outwards from the
// data's range, and gives an infinity if the curve levels off or turns before it gets there.
func (r *row) cross(u, y, least, greatest float64) float64 {
	r.machine.Set(noiseVariable, u)
	miss := func(x float64) float64 {
		r.setCell(0, x)
		return r.machine.Value(r.g)[0] - y
	}
	near, far := greatest, least
	atNear, atFar := miss(near), miss(far)
	if math.Abs(atNear) < math.Abs(atFar) {
		near, far, atNear, atFar = far, near, atFar, atNear
	}
	for step, tries := (far-near)/8, 0; atNear*atFar > 0; tries++ {
		next := miss(far + step)
		switch {
		case tries > 200:
			return math.Copysign(math.Inf(1), step)
		case next*atFar <= 0 || math.Abs(next) < math.Abs(atFar):
			near, atNear, far, atFar, step = far, atFar, far+step, next, 2*step
		case math.Abs(step) < 1e-9*(greatest-least) && math.IsNaN(next): // the end of its domain
			return far
		case math.Abs(step) < 1e-9*(greatest-least):
			return math.Copysign(math.Inf(1), step)
		default:
			step /= 4
		}
	}
	return special.Root(miss, near, atNear, far, atFar, 1e-9*math.Abs(atNear-atFar))
}
