package engine

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
)

// tables returns those of a parametric model that a request asks for.
func (p parametric) tables(request core.Request) ([]core.Table, error) {
	switch {
	case (request.At != nil || request.Quantiles != nil) && !p.Identical && (p.New == 0 || request.Edition < core.GuardedEdition):
		return nil, core.Refuse("--at and --quantile describe one distribution, and here each row has its own; give the rows to describe with --new FILE")
	case request.At != nil && p.CDF == nil, (request.Quantiles != nil || request.Predict) && p.Quantile == nil:
		return nil, core.Refuse("this model does not give the distribution of its values, which --at, --quantile and --predict need; leave that flag out")
	case request.Predict && !p.Identical && p.New == 0:
		return nil, core.Refuse("--predict needs the covariates of the new rows; give them with --new FILE")
	}
	tables := []core.Table{{
		Name: "parameters", Kind: core.ParameterTable, Title: cmp.Or(p.Title, "Parameters"), Paper: p.Paper, Landmarks: p.Landmarks,
		Key: core.Column{Name: "name", Texts: p.Names}, Shape: core.Point, Reader: core.PartOfTheta(0),
	}}
	if request.At != nil {
		tables = append(tables, p.forEachRow(p.CDF, core.Table{
			Name: "cdf", Kind: core.CDFTable, Title: "Share of values that are at most the given one", Axes: [2]string{"value", "share"},
			Key: core.Column{Name: "at", Numbers: request.At}, Shape: core.Point, Curve: p.Identical, Probability: true, Paper: p.Paper,
		}))
	}
	if request.Quantiles != nil {
		tables = append(tables, p.forEachRow(p.Quantile, core.Table{
			Name: "quantiles", Kind: core.QuantileTable, Title: "Quantiles: the value that the given share lie below, with tolerance limits",
			Key: core.Column{Name: "p", Numbers: request.Quantiles}, Shape: core.Point,
		}))
	}
	if request.Predict {
		// A new observation is G at a fresh u: section 2.5 of Hannig, Iyer, Lai and Lee (2016).
		fresh := core.EachDraw(func(_ []float64, rng *rand.Rand, u []float64) {
			for i := range u {
				u[i] = variate.Uniform(rng)
			}
		})
		tables = append(tables, Prediction(max(p.New, 1), p.reader(p.Quantile, fresh, 1)))
	}
	return tables, nil
}

// Prediction returns the table of a new observation in each of some new rows.
func Prediction(rows int, reader core.Reader) core.Table {
	t := core.Table{Name: "prediction", Kind: core.PredictionTable, Title: "Prediction of one new observation", Key: core.Column{Name: "row"}, Shape: core.Point, Reader: reader}
	for i := range rows {
		t.Key.Numbers = append(t.Key.Numbers, float64(i+1))
	}
	return t
}

// forEachRow makes a table of a function at its keys, for each new row if the rows differ.
func (p parametric) forEachRow(f core.Function, t core.Table) core.Table {
	keys := t.Key.Len()
	if !p.Identical {
		for i := range p.New * keys {
			t.Row = append(t.Row, float64(1+i/keys))
		}
		t.Key.Numbers = slices.Repeat(t.Key.Numbers, p.New)
	}
	t.Reader = p.reader(f, core.EachDraw(func(_ []float64, _ *rand.Rand, x []float64) { copy(x, t.Key.Numbers) }), keys)
	return t
}

// reader reads a function of the density, in one call for all the draws. Another reader gives its
// arguments, of which each row that is described has so many.
func (p parametric) reader(f core.Function, arguments core.Reader, each int) core.Reader {
	rows, first := p.described()
	buffers := sync.Pool{New: func() any { return new(core.Points) }}
	return core.ReaderFunc(func(ctx context.Context, draws []core.Draw, dst []float64) error {
		points := buffers.Get().(*core.Points)
		defer buffers.Put(points)
		points.At, points.Rows, points.X = points.At[:0], points.Rows[:0], slices.Grow(points.X[:0], len(dst))[:len(dst)]
		if err := arguments.Read(ctx, draws, points.X); err != nil {
			return err
		}
		for _, draw := range draws {
			for j := range len(dst) / len(draws) {
				points.At, points.Rows = append(points.At, draw.Theta...), append(points.Rows, first+j/each%rows)
			}
		}
		return f(ctx, *points, dst)
	})
}

// described returns how many distributions the tables describe, and the row of the first.
func (p parametric) described() (count, first int) {
	if p.Identical {
		return 1, 0
	}
	return p.New, len(p.Y)
}
