package equation

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/variate"
)

// calibration is the table of the covariate that gave each new response.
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

// checkCalibration refuses a curve that gives some response twice.
func (s solver) checkCalibration() error {
	least, greatest, ok := s.covariate()
	if !ok {
		return core.Refuse("--set calibrate finds the covariate that gave a response, so the equation must have just one; leave it out")
	}
	r := s.newRows().get(s.fit.Best, 0)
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

// extrapolations warns of new responses that the curve does not reach among the standards.
func (s solver) extrapolations() []string {
	least, greatest, _ := s.covariate()
	r := s.newRows().get(s.fit.Best, 0)
	var ends []float64
	for _, x := range []float64{least, greatest} {
		r.setCell(0, x)
		ends = append(ends, r.response(r.at(0.5)))
	}
	var beyond []string
	for _, y := range s.calibrated {
		if y < slices.Min(ends) || y > slices.Max(ends) {
			beyond = append(beyond, fmt.Sprint(y))
		}
	}
	if beyond == nil {
		return nil
	}
	return []string{fmt.Sprintf("--set calibrate: over the standards the curve runs from %.4g to %.4g, so for %s the %s is beyond them, and rests on the "+
		"equation alone; dilute such a sample, or add standards", ends[0], ends[1], list(beyond), s.columns[0].Name)}
}
