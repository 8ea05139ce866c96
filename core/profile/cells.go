package profile

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/staircase"
	"github.com/fidhost/fidhost/core/internal/subset"
)

// probes are where the log likelihoods of a cell's rows are compared, in standard errors.
var probes = []float64{-2.5, -1, 0, 1, 2.5}

const (
	// axes is the most ways in which the rows of a cell are told apart. The binomial and the Poisson have two.
	axes = 3

	// widestCell is how far a cell may reach along an axis, from its middle.
	widestCell = 2.5
)

// cell is some rows with much the same likelihood.
type cell struct {
	rows   []int
	middle int // the row that is most like the rest

	// The rows' places along each axis, from -1 to 1, and the change in the log likelihood at
	// a typical probe that a distance of 1 stands for.
	places [axes][]float64
	reach  [axes]float64
}

// bin is a first sorting of the rows, by where G* puts θ and how precisely.
type bin struct{ ends, class, place float64 }

func binOf(counts *core.Counts, lower, upper float64) (b bin) {
	if lower <= counts.Min {
		b.ends--
	}
	if upper >= counts.Max {
		b.ends += 2
	}
	if math.IsInf(upper-lower, 0) {
		lower, upper = 0, math.Abs(finite(lower, finite(upper, 0)))
	}
	if upper > lower {
		b.class = math.Round(2 * math.Log2(upper-lower))
		b.place = math.Floor((lower + upper) / 2 / math.Exp2(b.class/2))
	}
	return b
}

// findCells divides all the rows into cells.
func (p *Profile) findCells(ctx context.Context) ([]cell, error) {
	const chunk = 1 << 14
	bins := make([]bin, len(p.all.X))
	err := p.each((len(bins)+chunk-1)/chunk, func(k int) error {
		var rows []int
		for i := k * chunk; i < min((k+1)*chunk, len(bins)); i++ {
			rows = append(rows, i)
		}
		lower, upper, err := staircase.Intervals(ctx, subset.Of(p.all, rows), distuv.UnitNormal.CDF(1), distuv.UnitNormal.CDF(-1))
		for j := range lower {
			bins[rows[j]] = binOf(p.all, lower[j], upper[j])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	members := map[bin][]int{}
	for i, b := range bins {
		members[b] = append(members[b], i)
	}
	sorted := slices.SortedFunc(maps.Values(members), func(a, b []int) int { return cmp.Compare(a[0], b[0]) })
	cells := make([][]cell, len(sorted))
	err = p.each(len(sorted), func(k int) (err error) {
		cells[k], err = p.cellsOf(ctx, sorted[k])
		return err
	})
	return slices.Concat(cells...), err
}

// each does some tasks, a few at a time.
func (p *Profile) each(tasks int, do func(k int) error) error {
	var group errgroup.Group
	group.SetLimit(max(p.threads, 1))
	for k := range tasks {
		group.Go(func() error { return do(k) })
	}
	return group.Wait()
}

// cellsOf halves some rows until they are alike.
func (p *Profile) cellsOf(ctx context.Context, rows []int) ([]cell, error) {
	if len(rows) == 1 {
		return []cell{{rows: rows, middle: rows[0]}}, nil
	}
	thetas, err := p.rungs(ctx, rows[len(rows)/2], probes)
	if err != nil {
		return nil, err
	}
	logs, err := p.logsAt(ctx, rows, thetas)
	if err != nil {
		return nil, err
	}
	halves := [2][]int{rows[:len(rows)/2], rows[len(rows)/2:]}
	if c, ok := newCell(rows, logs); ok && c.reach[0] <= widestCell {
		return []cell{c}, nil
	} else if ok {
		halves = [2][]int{}
		for j, place := range c.places[0] {
			side := int(min(place+1, 1))
			halves[side] = append(halves[side], rows[j])
		}
	}
	first, err := p.cellsOf(ctx, halves[0])
	if err != nil {
		return nil, err
	}
	second, err := p.cellsOf(ctx, halves[1])
	return append(first, second...), err
}

// newCell finds the principal axes of the rows' log likelihoods at the probes, if those are finite.
func newCell(rows []int, logs []float64) (c cell, ok bool) {
	if sum := floats.Sum(logs); sum-sum != 0 {
		return c, false
	}
	mean := make([]float64, len(probes))
	for row := range slices.Chunk(logs, len(probes)) {
		floats.AddConst(-floats.Sum(row)/float64(len(row)), row) // a constant factor says nothing of θ
		floats.AddScaled(mean, 1/float64(len(rows)), row)
	}
	for row := range slices.Chunk(logs, len(probes)) {
		floats.Sub(row, mean)
	}
	var scatter mat.SymDense
	var eigen mat.EigenSym
	var vectors mat.Dense
	centred := mat.NewDense(len(rows), len(probes), logs)
	if scatter.SymOuterK(1, centred.T()); !eigen.Factorize(&scatter, true) {
		return c, false
	}
	eigen.VectorsTo(&vectors)

	c.rows = rows
	distances := make([]float64, len(rows))
	for a := range axes {
		places := make([]float64, len(rows))
		mat.NewVecDense(len(rows), places).MulVec(centred, vectors.ColView(len(probes)-1-a))
		least, half := floats.Min(places), (floats.Max(places)-floats.Min(places))/2
		for j := 0; j < len(places) && half > 0; j++ {
			places[j] = (places[j]-least)/half - 1
			distances[j] += places[j] * places[j] * half * half
		}
		c.places[a], c.reach[a] = places, half/math.Sqrt(float64(len(probes)))
	}
	c.middle = rows[floats.MinIdx(distances)]
	return c, true
}

// rungs returns where one of all the rows puts θ, at some ascending numbers of standard errors.
func (p *Profile) rungs(ctx context.Context, row int, errs []float64) ([]float64, error) {
	var batch core.Batch
	for _, z := range errs {
		u := distuv.UnitNormal.Survival(z)
		batch.Rows, batch.X, batch.At = append(batch.Rows, row, row), append(batch.X, p.all.X[row]-1, p.all.X[row]), append(batch.At, u, u)
	}
	ends := make([]float64, len(batch.At))
	if err := p.all.Monotone.Inverse(ctx, batch, ends); err != nil {
		return nil, err
	}
	thetas, middle := make([]float64, len(errs)), len(errs)/2*2
	s := span{least: ends[middle] <= p.all.Min, greatest: ends[middle+1] >= p.all.Max}
	for k := range thetas {
		if thetas[k] = p.inside(s.end(0, ends[2*k], ends[2*k+1])); math.IsNaN(thetas[k]) {
			return nil, errors.New("the model's G* gave NaN")
		}
	}
	return thetas, nil
}

// inside returns the nearest θ at which a model may be evaluated.
func (p *Profile) inside(theta float64) float64 {
	return min(max(theta, math.Nextafter(p.all.Min, p.all.Max)), math.Nextafter(p.all.Max, p.all.Min))
}

// logsAt returns the log likelihood of some of all the rows, each at every θ in turn.
func (p *Profile) logsAt(ctx context.Context, rows []int, thetas []float64) ([]float64, error) {
	var batch core.Batch
	logs := make([]float64, len(rows)*len(thetas))
	rest := logs
	for rows := range slices.Chunk(rows, batchValues/len(thetas)) {
		batch = core.Batch{Rows: batch.Rows[:0], X: batch.X[:0], At: batch.At[:0]}
		for _, i := range rows {
			for _, theta := range thetas {
				batch.Rows, batch.X, batch.At = append(batch.Rows, i), append(batch.X, p.all.X[i]), append(batch.At, theta)
			}
		}
		if err := errors.Join(core.Working(ctx), p.all.Monotone.LogPMF(ctx, batch, rest[:len(batch.At)])); err != nil {
			return nil, err
		}
		rest = rest[len(batch.At):]
	}
	if slices.ContainsFunc(logs, func(log float64) bool { return !(log < math.Inf(1)) }) {
		return nil, errNotFinite
	}
	return logs, nil
}
