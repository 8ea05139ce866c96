package equation

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/internal/unbounded"
)

// solver adds to the shared engines' plan what only a curve has.
type solver struct {
	*density
	contract   *core.Density
	calibrated []float64 // the new responses whose covariate is wanted
}

// covariate returns the range of the only one, if there is one and it is numbers.
func (s *sample) covariate() (least, greatest float64, ok bool) {
	if len(s.columns) != 1 || s.columns[0].Numbers == nil {
		return 0, 0, false
	}
	least, greatest = floats.Min(s.columns[0].Numbers), floats.Max(s.columns[0].Numbers)
	return least, greatest, least < greatest
}

// ask adds a curve's tables to those of the shared engine.
func (s solver) ask(ctx context.Context, request core.Request) (core.Plan, error) {
	var at []float64
	if least, greatest, hasCurve := s.covariate(); hasCurve && (s.contract.New == 0 || request.At == nil) {
		if at, request.At = request.At, nil; at == nil {
			at = slices.DeleteFunc(grid.Round(least, least+2*(greatest-least)), func(x float64) bool { return x > greatest })
		}
	}
	plan, region, err := unbounded.Ask(ctx, s.profiled(), *s.contract, request)
	if err != nil {
		return plan, err
	}
	if at != nil {
		plan.Tables = append(plan.Tables, s.curveTable(at))
	}
	region.Guard(ctx, &plan)
	best := region.Likeliest(ctx, plan.Tables[0])
	if best == nil {
		best = s.thetas()(s.fit.Best)
	}
	plan.Tables[0].Known = []core.Column{{Name: "best_fit", Numbers: best}}
	if s.calibrated != nil {
		plan.Tables, plan.Warnings = append(plan.Tables, s.calibration()), append(plan.Warnings, s.extrapolations()...)
	}
	if request.Units && len(s.columns) > 0 {
		plan.Tables = append(plan.Tables, s.residuals())
	}
	return plan, nil
}

// profiled returns the likelihood with which to find the limits that the data leave open.
func (s solver) profiled() unbounded.Likelihood {
	l := s.fit.Likelihood()
	l.Theta, l.Remedy = s.thetas(), "Measure over a wider range or at more points, or use a simpler equation"
	return l
}

// thetas returns a function that completes parameters to a θ. It is for one goroutine.
func (s solver) thetas() func(parameters []float64) []float64 {
	l := s.newLikelihood()
	return func(parameters []float64) []float64 {
		theta := make([]float64, len(s.names))
		l.Set(parameters)
		s.report(theta, parameters, l)
		return theta
	}
}
func (s solver) curveTable(at []float64) core.Table {
	x, rows := s.columns[0].Name, s.newRows()
	read := func(_ context.Context, draws []core.Draw, dst []float64) error {
		for i, draw := range draws {
			r, heights := rows.get(draw.Theta, 0), dst[i*len(at):]
			for j, x := range at {
				r.setCell(0, x)
				if heights[j] = r.response(r.machine.Value(s.curve)[0]); math.IsNaN(heights[j]) {
					return core.Refuse("the curve is undefined at %g where %s; choose other points with --at, or rule such values out with --set where", x, s.describe(draw.Theta))
				}
			}
			rows.put(r)
		}
		return nil
	}
	return core.Table{
		Name: "curve", Kind: core.CurveTable, Title: fmt.Sprintf("The curve: the median of %s at each %s", s.Response, x), Axes: [2]string{x, s.Response.String()},
		Key: core.Column{Name: "at", Numbers: at}, Shape: core.Point, Curve: true, Reader: core.ReaderFunc(read),
	}
}

// inputs gives a simulation the best fit, since the parameters' own medians may lie off a curved ridge.
func (s solver) inputs(_ context.Context, fit core.Estimates) (columns []core.Column, err error) {
	for j, name := range s.parameters {
		columns = append(columns, fit.Constant(name, covariates, s.fit.Best[j]))
	}
	return columns, nil
}

// residuals gives each row's curve at the best fit, and the normal score of an exact value.
func (s solver) residuals() core.Table {
	fitted, scores := slices.Repeat([]float64{nan}, s.rows), slices.Repeat([]float64{nan}, s.rows)
	l, back, normal := s.newLikelihood(), s.transform(s.back), noises["normal"]
	l.Set(s.fit.Best)
	l.Log()
	for i, y := range l.Heights() {
		if fitted[s.row[i]] = back(y); i < s.exact {
			lower, _ := l.tails(i)
			scores[s.row[i]] = normal.quantile(min(max(lower, 1e-15), 1-1e-15))
		}
	}
	return core.Table{
		Name: "residuals", Kind: core.ResidualTable, Title: "Each row's curve at the best fit, and its residual on the scale of a standard normal", PerRow: true, Key: core.Column{Numbers: fitted},
		Known: []core.Column{{Name: "fitted", Kind: core.FittedColumn, Numbers: fitted}, {Name: "residual", Kind: core.ResidualColumn, Numbers: scores}},
	}
}
