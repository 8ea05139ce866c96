package mixed

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/plugins/mixed/internal/smc"
)

const (
	// mostParameters bounds the work, since a polytope has over 2^d vertices.
	mostParameters = 8
	mostUnits      = 5000

	// finest is the least resolution, in standard deviations, whose polytopes are well above rounding.
	finest = 1e-6
)

// sample is a design in standard units, and the way back from them.
type sample struct {
	design *smc.Design
	names  []string
	units  int

	centres, spreads []float64 // of y, and then of each fixed term
}

func newSample(data core.Data, options core.Options) (s *sample, notes []string, err error) {
	if units := floats.Sum(data.Freq); units > mostUnits {
		return nil, nil, core.Refuse("the data have %.0f units, and this method takes at most %d; with so many, restricted maximum likelihood does as well", units, mostUnits)
	}
	s = &sample{units: int(floats.Sum(data.Freq))}
	terms, notes, err := regress.Code(data, "predictors", options)
	if err != nil {
		return nil, nil, err
	}
	effects, err := effectsOf(data, options)
	if err := cmp.Or(err, checkEffects(effects, s.units)); err != nil {
		return nil, nil, err
	}
	s.names = append([]string{"intercept"}, terms.Names...)
	for _, e := range effects {
		s.names, notes = append(s.names, "sd_"+e.name), append(notes, fmt.Sprintf("%s is a random effect with %d levels", e.name, e.count))
	}
	if s.names = append(s.names, "sd"); len(s.names) > mostParameters {
		return nil, nil, core.Refuse("the model has %d parameters (%s), and this method takes at most %d; choose fewer with --set predictors=... or random=...",
			len(s.names), strings.Join(s.names, ", "), mostParameters)
	}
	columns := append([][]float64{data.Numbers("y")}, terms.Columns...)
	for j, column := range columns {
		centre, spread := stat.PopMeanStdDev(column, data.Freq)
		if s.centres, s.spreads = append(s.centres, centre), append(s.spreads, spread); floats.Min(column) == floats.Max(column) || !(spread > 0) || math.IsInf(spread, 0) {
			return nil, nil, core.Refuse("%s is the same in every row, or too large to square; check that column", append([]string{"y"}, terms.Names...)[j])
		}
	}
	resolution, given := options.Numbers["resolution"]
	if !given {
		resolution = lastDigit(columns[0])
		notes = append(notes, fmt.Sprintf("y was taken to be rounded to the nearest %g, from its digits; if not, give --set resolution", resolution))
	}

	var rows []smc.Row
	for i, freq := range data.Freq {
		row := smc.Row{Y: (columns[0][i] - s.centres[0]) / s.spreads[0], X: []float64{1}}
		for j := 1; j < len(columns); j++ {
			row.X = append(row.X, (columns[j][i]-s.centres[j])/s.spreads[j])
		}
		for _, e := range effects {
			row.Levels = append(row.Levels, e.levels[i])
		}
		rows = append(rows, slices.Repeat([]smc.Row{row}, int(freq))...)
	}
	if s.design, err = smc.NewDesign(rows, max(resolution/s.spreads[0], finest)); errors.Is(err, smc.ErrUnidentified) {
		err = core.Refuse("the design cannot be identified: the rows are too few for %s, or the fixed terms already account for one of those; leave some out with --set predictors=... or random=...",
			strings.Join(s.names, ", "))
	}
	return s, notes, err
}

// lastDigit returns the greatest power of ten of which all the values are multiples.
func lastDigit(values []float64) float64 {
	least := math.MaxInt
	for _, x := range values {
		digits, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', 14, 64), "e")
		exponent, _ := strconv.Atoi(power) // it was just written
		if x != 0 {
			least = min(least, exponent+2-len(strings.TrimRight(digits, "0")))
		}
	}
	return math.Pow10(least)
}

// restore turns a point from standard units into the data's.
func (s *sample) restore(point []float64) {
	floats.Scale(s.spreads[0], point)
	point[0] += s.centres[0]
	for j := 1; j < len(s.spreads); j++ {
		point[j] /= s.spreads[j]
		point[0] -= point[j] * s.centres[j]
	}
}
