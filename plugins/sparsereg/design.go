package sparsereg

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
)

// column is a predictor or the response, whose standard form has mean 0 and length 1.
type column struct {
	name           string
	values         []float64 // over the data's rows, and then the new ones
	centre, length float64
	wanted         bool // the user asked for its coefficient
}

// design is the data. The intercept is in every model, and is taken out by centring.
type design struct {
	y          column
	predictors []column
	freq       []float64
	units      float64
	fresh      int // rows to predict
	gamma      float64

	regression *core.Regression
	searching  sync.Mutex
	searched   map[string]*search // by method, once it has been asked for
}

func (d *design) newColumn(name string, values []float64) column {
	centre, sd := stat.PopMeanStdDev(values[:len(d.freq)], d.freq)
	if known := values[:len(d.freq)]; floats.Min(known) == floats.Max(known) {
		sd = 0
	}
	return column{name: name, values: values, centre: centre, length: sd * math.Sqrt(d.units)}
}

func newDesign(data core.Data, options core.Options) (*design, []string, error) {
	terms, err := regress.NewDesign(data, "predictors", options)
	if err == nil {
		err = terms.CheckPlain()
	}
	if err != nil {
		return nil, nil, err
	}
	notes := terms.Notes
	d := &design{regression: terms.Regression(""), freq: data.Freq, units: floats.Sum(data.Freq), fresh: data.NewRows(), gamma: options.Numbers["gamma"]}
	d.searched = map[string]*search{}
	d.y = d.newColumn("y", data.Numbers("y"))
	for j, name := range terms.Names {
		switch c := d.newColumn(name, terms.Columns[j]); {
		case name == "intercept" || name == "sd":
			return nil, nil, core.Refuse("two parameters would be called %q; rename that column", name)
		case c.length-c.length != 0:
			return nil, nil, core.Refuse("predictor %s is too large to square; give it in another unit", name)
		case c.length > 0:
			d.predictors = append(d.predictors, c)
		}
	}
	if constant := len(terms.Names) - len(d.predictors); constant > 0 {
		notes = append(notes, fmt.Sprintf("left out %d predictors that are the same in every row", constant))
	}
	switch {
	case !(d.y.length > 0) || math.IsInf(d.y.length, 0):
		return nil, nil, core.Refuse("y is the same in every row, or too large to square; check that column")
	case len(d.predictors) == 0:
		return nil, nil, core.Refuse("there is no predictor that varies; add some, or use --model normal")
	case len(d.freq) < 5:
		return nil, nil, core.Refuse("the data have %d different rows, and choosing predictors needs at least 5; for a given few, use --model linreg", len(d.freq))
	}
	return d, notes, d.want(options.Texts["report"])
}

// want marks the predictors in a list of names.
func (d *design) want(names string) error {
	for name := range strings.FieldsFuncSeq(names, func(r rune) bool { return r == ',' }) {
		j := slices.IndexFunc(d.predictors, func(c column) bool { return strings.EqualFold(c.name, strings.TrimSpace(name)) })
		if j < 0 {
			return core.Refuse("--set report: no predictor that varies is called %q; table inclusion lists them", name)
		}
		d.predictors[j].wanted = true
	}
	return nil
}

// standard returns a column's standard form, with the frequencies folded in.
func (d *design) standard(c column) []float64 {
	values := make([]float64, len(d.freq))
	for i, freq := range d.freq {
		values[i] = (c.values[i] - c.centre) * math.Sqrt(freq) / c.length
	}
	return values
}

// weighted folds the frequencies into a vector in standard form once more, for its products with raw values.
func (d *design) weighted(v []float64) []float64 {
	weighted := slices.Clone(v)
	for i, freq := range d.freq {
		weighted[i] *= math.Sqrt(freq)
	}
	return weighted
}

// along returns the product of a column's standard form with a weighted vector. It overwrites some room of that length.
func (c column) along(weighted, room []float64) float64 {
	copy(room, c.values)
	floats.AddConst(-c.centre, room)
	return floats.Dot(weighted, room) / c.length
}

// slopes returns each predictor's product with a vector in standard form.
func (d *design) slopes(v []float64) []float64 {
	weighted, room, slopes := d.weighted(v), make([]float64, len(v)), make([]float64, len(d.predictors))
	for j, c := range d.predictors {
		slopes[j] = c.along(weighted, room)
	}
	return slopes
}

// screen returns the count predictors that correlate most with a vector in standard form.
func (d *design) screen(v []float64, count int) []int {
	scores, order := d.slopes(v), make([]int, len(d.predictors))
	for j, slope := range scores {
		scores[j] = -math.Abs(slope)
	}
	floats.ArgsortStable(scores, order)
	return order[:min(count, len(order))]
}

// mostTerms is the size of the largest model. With many predictors, a larger one than n/log n can
// fit noise closely enough to outweigh its penalty.
func (d *design) mostTerms() int {
	n := len(d.freq)
	if p := len(d.predictors); p <= n/2 {
		return min(p, n-4, 100)
	}
	return min(int(float64(n)/math.Log(float64(n))), n-4, 100)
}

// allowsWhole reports whether least squares on all the predictors is worth its price. They must leave
// a third of the rows, so that its limits are at most about √3 times as long as those of the true model.
func (d *design) allowsWhole() bool {
	const affordable = 500 // predictors: the work grows as their square
	return len(d.predictors) <= min(2*(len(d.freq)-1)/3, affordable)
}

// all returns the indices of the predictors.
func (d *design) all() []int {
	all := make([]int, len(d.predictors))
	for j := range all {
		all[j] = j
	}
	return all
}
