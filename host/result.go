package host

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/input"
)

// Result is a fitted model, with all that is needed to repeat the fit.
type Result struct {
	Model    core.Description
	Method   string
	Settings Settings     // as resolved
	Options  core.Options // as the model got them, defaults included
	Data     Data
	Samples  []Sample // what the model was given: one for each group

	Tables []Table

	// Sampling is nil if no table was sampled.
	Sampling *Sampling

	// Draws is nil unless Settings.KeepDraws or Traces was set.
	Draws *Draws

	// Detailed has the tables with what Settings.Detail asked for. It is nil if the model has no such detail.
	Detailed *Result

	// Fitted is nil unless Settings.KeepFit was set.
	Fitted          *Fitted
	Notes, Warnings []string

	evidence   *core.Evidence
	likelihood likelihood
	readNotes  []string // those of the notes that are about the file
}

// Data describes what was fitted.
type Data struct {
	Source  string
	Example string            // what the data are, if they are the model's example
	Rows    int               // that were read
	Dropped int               // for a missing value or as summaries, beside those
	Units   float64           // that the rows stand for
	Columns map[string]string // from role to header
	Unused  []string          // the other headers
	Groups  []Group           // under Settings.By
}

// Group is the rows that share a label.
type Group struct {
	Label string
	Units float64

	Refused string // why it could not be fitted, or empty
}

// Sample is the data of one group, with equal rows merged.
type Sample struct {
	Label string
	core.Data

	// For a deconvolution: each row's estimate on its own, and the ends of the parameter's range.
	Raw   []float64
	Range [2]float64

	Regression *core.Regression // nil if the model has none
}

// Table is one table of a result. An undefined number is NaN.
type Table struct {
	Name, Title string
	Columns     []core.Column
	Keys        int // how many columns, from the first, say what a row is about

	// These are as in [core.Table].
	Axes      [2]string
	Paper     string
	Kind      core.TableKind
	Aside     bool
	Landmarks core.Landmarks
}

// Pick returns the table with the listed rows.
func (t Table) Pick(rows []int) Table {
	t.Columns = slices.Clone(t.Columns)
	for j, column := range t.Columns {
		t.Columns[j] = input.Pick(column, rows)
	}
	return t
}

// Len returns the number of rows.
func (t Table) Len() int { return t.Columns[0].Len() }

// Numbers returns the numeric column with a name, or nil.
func (t Table) Numbers(name string) []float64 { return core.Data{Columns: t.Columns}.Numbers(name) }

// Texts returns the text column with a name, or nil.
func (t Table) Texts(name string) []string { return core.Data{Columns: t.Columns}.Texts(name) }

// Column returns the first column of a kind, or an empty one.
func (t Table) Column(kind core.ColumnKind) core.Column {
	if j := slices.IndexFunc(t.Columns, func(c core.Column) bool { return c.Kind == kind }); j >= 0 {
		return t.Columns[j]
	}
	return core.Column{}
}

// Without returns the table less some of its keys.
func (t Table) Without(keys ...string) Table {
	before := len(t.Columns)
	t.Columns = slices.DeleteFunc(slices.Clone(t.Columns), func(c core.Column) bool { return slices.Contains(keys, c.Name) })
	t.Keys -= before - len(t.Columns)
	return t
}

// Find returns the first table of a kind, and whether there is one.
func (r *Result) Find(kind core.TableKind) (Table, bool) {
	if i := slices.IndexFunc(r.Tables, func(t Table) bool { return t.Kind == kind }); i >= 0 {
		return r.Tables[i], true
	}
	return Table{}, false
}

// Table returns the table with a name, and whether there is one.
func (r *Result) Table(name string) (Table, bool) {
	for _, t := range r.Tables {
		if t.Name == name {
			return t, true
		}
	}
	return Table{}, false
}

// Sampling describes the chains behind a result.
type Sampling struct {
	Chains int
	Sweeps int // made by each chain, warm-up included
	Warmup int // sweeps that each chain discarded
	Thin   int // sweeps from one kept draw to the next
	Draws  int // kept, over all chains

	// ESS and RHat are the worst of any reported quantity, or NaN if none varies.
	ESS, RHat float64

	// Converged says that R-hat is at most 1.01, and ESS at least what was asked.
	Converged bool
}

// Draws holds the kept draws of every quantity.
type Draws struct {
	Chains int

	// Columns are named as in "rate" or "cdf_lower[0.5]". Each holds the first
	// chain's draws, then the second's, and so on.
	Columns []core.Column

	quantities []quantity // of the columns
}
