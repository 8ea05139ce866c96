package core

import "context"

// Solver turns what the user asked for into a plan for computing it.
type Solver interface {
	// Plan refuses, with an InputError, a request that it cannot honour.
	Plan(ctx context.Context, request Request) (Plan, error)
}

// Request is what the user wants reported.
type Request struct {
	Level     float64   // the confidence level
	OneSided  bool      // whether only one limit will be shown, as of level (1 + Level)/2
	At        []float64 // where to report the CDF, ascending; nil leaves it to the solver
	Quantiles []float64 // which quantiles to report, ascending
	Units     bool      // whether tables with a line for each row are wanted
	Predict   bool      // whether a new observation is
	Evidence  bool      // whether Plan.Evidence is
	Scores    bool      // whether the plan is to hold only the scores of a table that is [Table.Tested]

	// Whole is where to place a table that is [Table.Whole], so that groups share its points.
	// Nil leaves it to the solver.
	Whole []float64

	Method  string  // empty leaves it to the solver
	Edition Edition // of the defaults
	Options Options // as given to Bind

	// ESS is the effective sample size that is wanted, and Seed the randomness, for a
	// solver that samples while it plans.
	ESS  float64
	Seed Seed

	// Threads is how many goroutines a solver may keep busy while it plans. 0 means 1.
	Threads int
}

// Plan lists the tables of a result, and says how to fill them in.
type Plan struct {
	Method string // the engine's name
	Tables []Table

	// Notes and Warnings add to those of the [Problem].
	Notes, Warnings []string

	// Gibbs samples the tables' quantities. It may be nil if every table has the
	// shape Finished.
	Gibbs Gibbs

	// Effective, if not 0, says that Gibbs only resamples a weighted sample which is
	// worth so many independent draws. No length of chain then does better.
	Effective float64

	// Evidence is nil unless it was asked for, and the model can give it.
	Evidence *Evidence
}

// Evidence is in proportion to a model's fiducial probability, among models of the same values.
type Evidence struct {
	Log, Error float64 // its logarithm, and the Monte Carlo error of that

	// The number of exact values, their median, and their mean distance from it.
	Exact, Centre, Spread float64
}

// Table is a list of quantities that are reported together.
type Table struct {
	Name  string // as in the result: "parameters", "cdf", "quantiles", "units"
	Title string // what the quantities are, in words

	// Axes label a figure: what the key is, and what the quantities are, in a few words each.
	Axes [2]string

	// Key names each quantity: a column of texts called "name", or of numbers
	// such as "at" or "p".
	Key Column

	// Row, if set, is a key before that one: the row of Data.New that each quantity is for, from 1.
	Row []float64

	// PerRow marks a table with one quantity for each row of Data. Its Key needs
	// only a length, since the host keys it by the rows of the user's file. Its
	// quantities are not monitored for convergence.
	PerRow bool

	// Curve marks the values of one function, which also get a simultaneous band.
	Curve bool

	// Whole marks a table that is not reported. It holds the plan's Curve at points that depend
	// on the data alone, and stand for all of it. The band then holds over the whole curve, and not
	// only where it is reported. It is for a plan whose method is [Guarded].
	Whole bool

	// Guard is what the solver knows of the quantities beside their draws, in a plan whose method
	// is [Guarded].
	Guard Guard

	// Probability marks quantities that lie between 0 and 1.
	Probability bool

	// Shape says what a draw holds for each quantity.
	Shape Shape

	// Known holds columns that need no sampling. If "estimate" is among them the
	// table is exact: it also gives "lower" and "upper", and the host runs chains
	// for it only when the draws themselves are wanted.
	Known []Column

	// Diagnosed says that the host is to run the chains of an exact table in any case, and report
	// their diagnostics, as it did when the table was sampled.
	Diagnosed bool

	// Ratios are reported for each pair of groups, beside the differences.
	Ratios []Ratio

	// Tested has the host test whether two groups differ. It binds their rows together and asks for
	// [Request.Scores]: a table that is PerRow, with two Known columns whose means are the same
	// in both groups if those are alike.
	Tested bool

	// Paper names the distribution on whose probability paper the fit is a straight line: weibull,
	// lognormal, loglogistic, normal or gamma.
	Paper string

	// Alarms are warnings that depend on the limits.
	Alarms []Alarm
}

// Alarm is a warning to give if the lower limit of a named quantity is below a value.
type Alarm struct {
	Of, Warning string
	Below       float64
}

// Ratio is one group's value of a named quantity over another's. A negative value counts as 0.
type Ratio struct {
	Name, Of string
	Inverse  bool // it is the other group's over this one's
}

// Shape is what one draw holds for a quantity.
type Shape int

// The shapes. Their numbers are part of the plugin protocol.
const (
	// Finished holds nothing: the table's Known columns are all there is.
	Finished Shape = iota

	// Point holds the quantity's value.
	Point

	// Bounds holds the least and then the greatest value over the inverse set.
	Bounds

	// Within holds the least value, one that stands for the set, and the greatest.
	Within
)

// Width returns how many values a draw holds for one quantity.
func (s Shape) Width() int {
	switch s {
	case Point:
		return 1
	case Bounds:
		return 2
	case Within:
		return 3
	default:
		return 0
	}
}

// Width returns how many values a draw holds for the table.
func (t Table) Width() int { return t.Key.Len() * t.Shape.Width() }

// Width returns the length of a draw, which holds every table's quantities in
// order.
func (p Plan) Width() int {
	width := 0
	for _, t := range p.Tables {
		width += t.Width()
	}
	return width
}
