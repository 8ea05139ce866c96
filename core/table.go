package core

// Table is a list of quantities that are reported together.
type Table struct {
	Name  string // as in the result: "parameters", "cdf", "quantiles", "units"
	Title string // what the quantities are, in words

	// Kind says what the table is, and so how the host shows it. Aside leaves it out of the text,
	// unless the user names it.
	Kind  TableKind
	Aside bool
	// Axes label a figure: what the key is, and what the quantities are, in a few words each. The
	// name of a role stands for its column's header, and "time" or "value" for the response's.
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

	// Range holds all the quantities. Probability is short for one from 0 to 1.
	Range       Range
	Probability bool
	// Shape says what a draw holds for each quantity.
	Shape Shape

	// Reader gives those values from draws of θ, in a plan from [Questions.Ask].
	Reader Reader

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

	// Landmarks name those of the table's parameters that a figure needs.
	Landmarks Landmarks
	// Alarms are warnings that depend on the limits.
	Alarms []Alarm
}

// TableKind is what a table holds.
type TableKind int

// The kinds. Their numbers are part of the plugin protocol.
const (
	// UndeclaredTable leaves the host to go by the names of the first built-in models.
	UndeclaredTable TableKind = iota

	PlainTable       // any other quantities
	ParameterTable   // the parameters, which --derive may use
	CDFTable         // the distribution function of the values, at each key
	SurvivalTable    // its complement
	MixingTable      // that of the units' own parameters, which the data show only through noise
	CurveTable       // a response against a covariate, or along a series
	QuantileTable    // quantiles, at the shares in the key
	PredictionTable  // a new observation, in each new row
	UnitTable        // each row's own parameter
	LevelTable       // each level's own effect; they may be many, so they are not monitored
	ResidualTable    // each row's fitted value and residual
	ProbabilityTable // a probability for each name, and no limits
	CheckTable       // what the data say of the model

	// The host makes these, for pairs of groups.
	DifferenceTable
	RatioTable
	TestTable
)

// Landmarks are the names of some parameters. One that a model lacks is empty.
type Landmarks struct {
	Origin string // from which the values are measured on the paper; if it is known, the option that gives it
	Shape  string // of a gamma distribution, which sets its paper
	Scale  string // of a regression's errors
	Median string // the key at which a curve of shares reaches a half; a figure writes it in capitals
}

// Extent returns the range of the table's quantities.
func (t Table) Extent() Range {
	if t.Probability {
		return Range{0, 1}
	}
	return t.Range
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
