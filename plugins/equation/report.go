package equation

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/variate"
)

// solver adds to the shared engines' plan what only a curve has.
type solver struct {
	*fit
	density    *core.Density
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
	if least, greatest, hasCurve := s.covariate(); hasCurve && (s.density.New == 0 || request.At == nil) {
		if at, request.At = request.At, nil; at == nil {
			at = slices.DeleteFunc(grid.Round(least, least+2*(greatest-least)), func(x float64) bool { return x > greatest })
		}
	}
	inner, err := engine.For(core.Problem{Density: s.density})
	if err != nil {
		return core.Plan{}, err
	}
	plan, err := inner.(core.Questions).Ask(ctx, request)
	if err != nil {
		return plan, err
	}
	l, best := s.newLikelihood(), make([]float64, len(s.names))
	set(l.machine, s.best)
	s.report(best, s.best, l)
	plan.Tables[0].Known = []core.Column{{Name: "best_fit", Numbers: best}}
	if at != nil {
		plan.Tables = append(plan.Tables, s.curveTable(at))
	}
	if s.calibrated != nil {
		plan.Tables = append(plan.Tables, s.calibration())
	}
	if request.Units && len(s.columns) > 0 {
		plan.Tables = append(plan.Tables, s.residuals(l))
	}
	return plan, nil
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

func (s solver) calibration() core.Table {
	x, rows := s.columns[0].Name, s.newRows()
	least, greatest, _ := s.covariate()
	return core.Table{
		Name: "calibration", Kind: core.PlainTable, Title: fmt.Sprintf("The %s that gave each new value of %s", x, s.Response), Axes: [2]string{s.Response.String(), x},
		Key: core.Column{Name: "y", Numbers: s.calibrated}, Shape: core.Point,
		Reader: core.EachDraw(func(theta []float64, rng *rand.Rand, dst []float64) {
			r := rows.get(theta, 0)
			defer rows.put(r)
			for j, y := range s.calibrated {
				dst[j] = r.cross(s.law.quantile(variate.Uniform(rng)), r.of(s.left, y), least, greatest)
			}
		}),
	}
}

// inputs gives a simulation the best fit, since the parameters' own medians may lie off a curved ridge.
func (s solver) inputs(_ context.Context, fit core.Estimates) (columns []core.Column, err error) {
	for j, name := range s.parameters {
		columns = append(columns, fit.Constant(name, covariates, s.best[j]))
	}
	return columns, nil
}

// residuals gives each row's curve at the best fit, and the normal score of an exact value.
func (s solver) residuals(l *likelihood) core.Table {
	fitted, scores := slices.Repeat([]float64{nan}, s.rows), slices.Repeat([]float64{nan}, s.rows)
	back, normal := s.transform(s.back), noises["normal"]
	l.log()
	for i, y := range l.machine.Column(s.curve) {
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

// checkCalibration refuses a curve that gives some response twice.
func (s solver) checkCalibration() error {
	least, greatest, ok := s.covariate()
	if !ok {
		return core.Refuse("--set calibrate finds the covariate that gave a response, so the equation must have just one; leave it out")
	}
	r := s.newRows().get(s.best, 0)
	var heights []float64
	for _, x := range grid.Even(least, greatest, 200) {
		r.setCell(0, x)
		heights = append(heights, r.at(0.5))
	}
	if heights[0] > heights[len(heights)-1] {
		slices.Reverse(heights)
	}
	if !slices.IsSorted(heights) {
		return core.Refuse("--set calibrate: the fitted curve both rises and falls, so a response may come from several %s; fit the rows of one side", s.columns[0].Name)
	}
	if i := slices.IndexFunc(s.calibrated, func(y float64) bool { return !isFinite(r.of(s.left, y)) }); i >= 0 {
		return core.Refuse("--set calibrate: %s is undefined at %g; correct that value", s.Left, s.calibrated[i])
	}
	return nil
}
