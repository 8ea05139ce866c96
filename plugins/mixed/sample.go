package mixed

import (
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

// sample is a design for method smc, in standard units, and the way back from them.
type sample struct {
	design *smc.Design
	names  []string
	units  int
	notes  []string

	centres, spreads []float64 // of y, and then of each fixed term
}

func newSample(design *regress.Design, freq []float64, options core.Options) (s *sample, err error) {
	const remedy = "the default method has no such limit, so leave out --method, resolution and particles"
	s = &sample{units: int(floats.Sum(freq)), names: parameterNames(design)}
	switch {
	case floats.Sum(freq) > mostUnits:
		return nil, core.Refuse("the data have %.0f units, and method smc takes at most %d; %s", floats.Sum(freq), mostUnits, remedy)
	case !design.Intercept || design.Offset != nil || slices.ContainsFunc(design.Effects, func(e regress.Effect) bool { return e.Names != nil }):
		return nil, core.Refuse("method smc needs an intercept, and takes no offset and no random slope; %s", remedy)
	case len(s.names) > mostParameters:
		return nil, core.Refuse("the model has %d parameters (%s), and method smc takes at most %d; %s", len(s.names), strings.Join(s.names, ", "), mostParameters, remedy)
	}
	terms, columns := design.Terms, [][]float64{design.Y}
	for _, column := range terms.Columns {
		columns = append(columns, column[:len(freq)])
	}
	for j, column := range columns {
		centre, spread := stat.PopMeanStdDev(column, freq)
		if s.centres, s.spreads = append(s.centres, centre), append(s.spreads, spread); floats.Min(column) == floats.Max(column) || !(spread > 0) || math.IsInf(spread, 0) {
			return nil, core.Refuse("%s is the same in every row, or too large to square; check that column", append([]string{"y"}, terms.Names...)[j])
		}
	}
	resolution, given := options.Numbers["resolution"]
	if !given {
		resolution = lastDigit(columns[0])
		s.notes = append(s.notes, fmt.Sprintf("y was taken to be rounded to the nearest %g, from its digits; if not, give --set resolution", resolution))
	}

	var rows []smc.Row
	for i, count := range freq {
		row := smc.Row{Y: (columns[0][i] - s.centres[0]) / s.spreads[0], X: []float64{1}}
		for j := 1; j < len(columns); j++ {
			row.X = append(row.X, (columns[j][i]-s.centres[j])/s.spreads[j])
		}
		for _, e := range design.Effects {
			row.Levels = append(row.Levels, e.Index[i])
		}
		rows = append(rows, slices.Repeat([]smc.Row{row}, int(count))...)
	}
	if s.design, err = smc.NewDesign(rows, max(resolution/s.spreads[0], finest)); errors.Is(err, smc.ErrUnidentified) {
		err = core.Refuse("the design cannot be identified: the rows are too few for %s, or the fixed terms already account for one of those; leave some out with --set predictors=... or random=...",
			strings.Join(s.names, ", "))
	}
	return s, err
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
