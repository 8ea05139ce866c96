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

// Plan implements [core.Solver].
func (s solver) Plan(ctx context.Context, request core.Request) (core.Plan, error) {
	least, greatest, hasCurve := s.covariate()
	g := curveGibbs{solver: s, rows: s.newRows()}
	if hasCurve && (s.density.New == 0 || request.At == nil) {
		if g.at, request.At = request.At, nil; g.at == nil {
			g.at = slices.DeleteFunc(grid.Round(least, least+2*(greatest-least)), func(x float64) bool { return x > greatest })
		}
	}
	inner, err := engine.For(core.Problem{Density: s.density})
	if err != nil {
		return core.Plan{}, err
	}
	plan, err := inner.Plan(ctx, request)
	if err != nil {
		return plan, err
	}
	l, best := s.newLikelihood(), make([]float64, len(s.names))
	set(l.machine, s.best)
	s.report(best, s.best, l)
	plan.Tables[0].Known = []core.Column{{Name: "best_fit", Numbers: best}}

	g.Gibbs, g.inner = plan.Gibbs, plan.Width()
	if g.at != nil {
		x := s.columns[0].Name
		plan.Tables = append(plan.Tables, core.Table{
			Name: "curve", Title: fmt.Sprintf("The curve: the median of %s at each %s", s.Response, x), Axes: [2]string{x, s.Response.String()},
			Key: core.Column{Name: "at", Numbers: g.at}, Shape: core.Point, Curve: true,
		})
	}
	if s.calibrated != nil {
		plan.Tables = append(plan.Tables, core.Table{
			Name: "calibration", Title: fmt.Sprintf("The %s that gave each new value of %s", s.columns[0].Name, s.Response), Axes: [2]string{s.Response.String(), s.columns[0].Name},
			Key: core.Column{Name: "y", Numbers: s.calibrated}, Shape: core.Point,
		})
	}
	if request.Units && len(s.columns) > 0 {
		plan.Tables = append(plan.Tables, s.residuals(l))
	}
	if plan.Width() > g.inner {
		plan.Gibbs = g
	}
	return plan, nil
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
		Name: "residuals", Title: "Each row's curve at the best fit, and its residual on the scale of a standard normal", PerRow: true, Key: core.Column{Numbers: fitted},
		Known: []core.Column{{Name: "fitted", Numbers: fitted}, {Name: "residual", Numbers: scores}},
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

// curveGibbs adds to each draw, which starts with the parameters, those of the curve and the calibration.
type curveGibbs struct {
	solver
	core.Gibbs
	inner int
	at    []float64
	rows  rows
}

func (g curveGibbs) Start(ctx context.Context, seed core.Seed, index int) (core.Chain, error) {
	chain, err := g.Gibbs.Start(ctx, seed, index)
	return &curveChain{curveGibbs: g, chain: chain, rng: seed.Derive("calibration").Rand()}, err
}

type curveChain struct {
	curveGibbs
	chain core.Chain
	rng   *rand.Rand
	block []float64
}

func (c *curveChain) Advance(ctx context.Context, thin int, dst []float64) error {
	size := len(dst) / (c.inner + len(c.at) + len(c.calibrated)) * c.inner
	c.block = slices.Grow(c.block[:0], size)[:size]
	if err := c.chain.Advance(ctx, thin, c.block); err != nil {
		return err
	}
	least, greatest, _ := c.covariate()
	for draw := range slices.Chunk(c.block, c.inner) {
		r, own := c.rows.get(draw, 0), dst[:copy(dst, draw)]
		for _, x := range c.at {
			r.setCell(0, x)
			if own = append(own, r.response(r.machine.Value(c.curve)[0])); math.IsNaN(own[len(own)-1]) {
				return core.Refuse("the curve is undefined at %g where %s; choose other points with --at, or rule such values out with --set where", x, c.describe(draw))
			}
		}
		for _, y := range c.calibrated {
			own = append(own, r.cross(c.law.quantile(variate.Uniform(c.rng)), r.of(c.left, y), least, greatest))
		}
		c.rows.put(r)
		dst = dst[len(own):]
	}
	return nil
}
