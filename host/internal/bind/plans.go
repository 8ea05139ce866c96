package bind

import (
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/derive"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// The tables that the host makes for pairs of groups.
const (
	Differences = "differences"
	Ratios      = "ratios"
	Tests       = "tests"
)

// Question is what is asked of every group.
type Question struct {
	Request core.Request // each group has a seed of its own in it, derived from this one's
	Derive  []string
	Table   string // the only one to report, or empty for all

	Level, Tail float64 // of a band, and beyond each limit
	Large       bool    // a deconvolution is not to be sampled, unless by name
	UnitDraws   bool    // the draws of tables by row are wanted, even if those are not reported
	NoLimits    bool    // only estimates are wanted, so no likelihood limits are searched for
	AllGroups   bool    // no group may be left out

	// Earlier has, by their labels, the groups whose draws an earlier fit has kept.
	Earlier map[string]Memory

	Announce func(message string) // if set, it is told at the start of a long fit
}

// Reports says whether a table is wanted.
func (q Question) Reports(table string) bool { return q.Table == "" || q.Table == table }

// Plans are how the groups will answer a question.
type Plans struct {
	Question
	Method  string
	Parts   []Part
	Pairs   []Pair
	Refused map[string]string // why each of the other groups could not be fitted

	Notes, Warnings []string
}

// Part is one group's plan, or the whole plan of a fit without groups.
type Part struct {
	input.Group
	Problem core.Problem
	Tables  []Table

	// Memory has the sampler, whose Start is nil if no table is drawn.
	Memory

	Answers  bool // its draws of θ can answer other questions
	Restored bool // so can those that Question.Earlier speaks of
	Ranked   bool // a table of its units would have their labels and ranks
}

// Memory is what a fit keeps of a group beside its draws.
type Memory struct {
	Sampler core.Sampler

	// Fingerprint is some values of the model's functions. If they change, so may the meaning of θ.
	Fingerprint []float64
}

// Table is a model's, with what the host's own methods add. If it has no Reader it has no draws.
type Table struct {
	core.Table

	// Likelihood, if set, guards each quantity in place of the table's Guard. It is all that is known
	// of one that has no draws.
	Likelihood []Likelihood

	// Ranks are those of the rows, where no draws give them.
	Ranks []summary.Interval

	// Derived, if set, gives each quantity as a function of parameters in the part's other tables.
	Derived []derive.Function
}

// Likelihood is a quantity's limits and its band, at each share of their cut. There are several
// shares if groups are compared, and the last is the whole.
type Likelihood struct {
	Estimate     float64
	Limits, Band []profile.Limits
}

// IsExact reports whether the model has given the table's estimates.
func (t Table) IsExact() bool {
	return t.Shape == core.Finished && t.Likelihood == nil || core.Data{Columns: t.Known}.Numbers("estimate") != nil
}

// IsSampled reports whether they come from draws.
func (t Table) IsSampled() bool { return t.Reader != nil && !t.IsExact() }

// IsMany reports whether the table has a line for each row or level. Those are read after the chains
// have run, and are not compared between groups.
func (t Table) IsMany() bool { return t.PerRow || t.Kind == core.LevelTable }

// IsComparable reports whether groups have differences in it.
func (t Table) IsComparable() bool {
	return (t.Width() > 0 || t.Likelihood != nil) && !t.IsMany() && !t.Whole
}

// Has reports whether any group has a table that passes a test.
func (p *Plans) Has(test func(Table) bool) bool {
	return slices.ContainsFunc(p.Parts, func(part Part) bool { return slices.ContainsFunc(part.Tables, test) })
}

// HasDraws reports whether the method makes any.
func (p *Plans) HasDraws() bool { return p.Has(func(t Table) bool { return t.Reader != nil }) }

// RestOnDraws reports whether any table comes from draws. Even exact ones need them for their differences.
func (p *Plans) RestOnDraws() bool {
	return p.Has(Table.IsSampled) || p.Compares(Differences) && p.HasDraws()
}

// NeedDraws reports whether any table comes from draws, or gives their diagnostics.
func (p *Plans) NeedDraws() bool {
	return p.RestOnDraws() || p.Has(func(t Table) bool { return t.Diagnosed })
}

// Compares reports whether there is a table of that name for pairs of groups.
func (p *Plans) Compares(table string) bool {
	return len(p.Parts) > 1 && p.Has(func(t Table) bool {
		return table == Differences && t.IsComparable() || table == Ratios && t.IsComparable() && t.Ratios != nil || table == Tests && t.Tested
	})
}

// checkTable refuses a --table that the fit will not have.
func (p *Plans) checkTable() error {
	var names []string
	for _, t := range p.Parts[0].Tables {
		if !t.Whole && !slices.Contains(names, t.Name) {
			names = append(names, t.Name)
		}
	}
	for _, name := range []string{Differences, Ratios, Tests} {
		if p.Compares(name) {
			names = append(names, name)
		}
	}
	if p.Table != "" && !slices.Contains(names, p.Table) {
		return core.Refuse("--table %s: this fit has no such table, only %s. Where a model has them, --quantile adds quantiles, "+
			"--by adds differences, and --table units gives each row's own estimate", p.Table, strings.Join(names, ", "))
	}
	return nil
}

// Prefix starts a message about a group.
func Prefix(label string) string {
	if label == "" {
		return ""
	}
	return "group " + label + ": "
}
