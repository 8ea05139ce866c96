package core

import (
	"math"
	"slices"
)

// Data is a data set as a model sees it. The host merges equal rows and sorts
// them, so a result cannot depend on the order of rows, and a frequency table
// is never expanded. Only a model that is [Description.Ordered] gets them as they are.
type Data struct {
	// Columns are named by role. An optional role that the file lacks is absent.
	Columns []Column

	// Freq is how many identical units each row stands for: at least 1.
	Freq []float64

	// New holds the covariates of rows to predict, in the user's order.
	New []Column
}

// Column is a named list of either numbers or texts.
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string

	// Role is set for a column that is one of a role's [Covariates]. Name is then its header.
	Role string

	// Levels, if set, is the order in which the user keeps a covariate's texts, with the reference first.
	Levels []string

	// In a table of results: what the column holds, what people are shown in place of its name, and
	// what its numbers could be.
	Kind    ColumnKind
	Heading string
	Range   Range
}

// ColumnKind is what a column of results holds, beside the keys, estimates and limits that all tables share.
type ColumnKind int

// The kinds. Their numbers are part of the plugin protocol.
const (
	PlainColumn       ColumnKind = iota
	RawColumn                    // what the row's own data say
	LikeliestColumn              // the estimate of maximum likelihood
	RivalColumn                  // another method's estimate, which text leaves out
	ProbabilityColumn            // the support for the row, from 0 to 1
	FittedColumn                 // the row's fitted value
	ResidualColumn               // its residual, on the scale of a standard normal
	LabelColumn                  // the user's name for the row
	RankColumn                   // its place among the others, or a limit of that
)

// Range is the least and the greatest value that something can have. The zero value has no ends.
type Range [2]float64

// Ends returns those two, which may be infinite.
func (r Range) Ends() (least, greatest float64) {
	if r == (Range{}) {
		return math.Inf(-1), math.Inf(1)
	}
	return r[0], r[1]
}

// Len returns the number of values in the column.
func (c Column) Len() int { return max(len(c.Numbers), len(c.Texts)) }

// Numbers returns the numeric column that plays a role, or nil if none does.
func (d Data) Numbers(role string) []float64 { return d.column(role).Numbers }

// Texts returns the text column that plays a role, or nil if none does.
func (d Data) Texts(role string) []string { return d.column(role).Texts }

// Covariates returns the columns that play a role of that kind.
func (d Data) Covariates(role string) []Column {
	return slices.DeleteFunc(slices.Clone(d.Columns), func(c Column) bool { return c.Role != role })
}

// NewRows returns the number of rows to predict.
func (d Data) NewRows() int {
	if len(d.New) == 0 {
		return 0
	}
	return d.New[0].Len()
}

func (d Data) column(role string) Column {
	for _, c := range d.Columns {
		if c.Name == role && c.Role == "" {
			return c
		}
	}
	return Column{}
}

// Total returns the sum of a column over all units: each row times its frequency.
func (d Data) Total(column []float64) float64 {
	total := 0.0
	for i, x := range column {
		total += x * d.Freq[i]
	}
	return total
}

// Options holds the options that were set or have a default, by name: those of
// kind [Text] in Texts, and the others in Numbers.
type Options struct {
	Numbers map[string]float64
	Texts   map[string]string
}
