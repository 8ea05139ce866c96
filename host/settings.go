package host

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/host/diagnose"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/internal/fallback"
	"github.com/fidhost/fidhost/host/table"
)

// Settings says how to fit. Start from [Defaults]. Messages name a setting by its
// command-line flag.
type Settings struct {
	Columns map[string]string // from role to header, where the two differ
	Options map[string]string // the model's options, as a user types them

	// By is the header of a column of groups, each to be fitted apart. Several, with commas
	// between, make a group of each combination.
	By string

	// AllGroups makes it an error if one group cannot be fitted. Otherwise the result says so, and has the others.
	AllGroups bool

	Missing     []string // the codes of a missing value, beside the usual ones
	DropMissing bool     // leave out rows with a missing value, which are otherwise refused
	SummaryRows SummaryRows

	// These settle what a file of censored values leaves in doubt.
	Events    []string // the values of a status that are events; all others are censored
	Censoring Censoring
	Dates     DateOrder

	Level     float64
	At        []float64 // where to report the CDF; nil for the model's own grid
	Quantiles []float64
	Units     bool         // also report each row's own estimate
	Predict   bool         // also report an interval for a new observation
	New       *table.Table // the covariates at which to predict, for a regression
	Derive    []string     // more parameters, each as NAME=EXPRESSION
	Side      Side
	Method    string // empty for the model's default
	Table     string // report this table alone; empty for all

	// Edition chooses the defaults of an earlier release. 0 means the latest.
	Edition core.Edition

	// The chains run until every reported quantity has ESS effective draws, or
	// [DefaultESS] if that is 0. A positive Draws fixes their length in all
	// instead, and then ESS, if set, is only checked.
	ESS   float64
	Draws int

	Warmup  int // sweeps that each chain discards, or AutoWarmup
	Chains  int
	Seed    uint64
	Threads int // does not affect the result

	// KeepDraws fills in Result.Draws, and KeepUnitDraws adds per-row quantities.
	KeepDraws, KeepUnitDraws bool

	// Traces also fills in Result.Draws, but is no error for a method that makes none.
	Traces bool

	// KeepFit fills in Result.Fitted.
	KeepFit bool

	// Detail, if set, is shown the result, and says what Result.Detailed is to add.
	Detail func(outline *Result) Detail

	// Progress, if set, is told of the sweeps done and of those expected, which is
	// an estimate that changes. It may be called from several goroutines at once.
	Progress func(done, expected int64)

	// Announce, if set, is told at the start of a fit that will be long.
	Announce func(message string)

	evidence bool // is wanted, for a comparison
}

// SummaryRows says what to do with rows that summarise others, such as totals.
type SummaryRows string

// The choices. The zero value refuses such rows too.
const (
	RefuseSummaries SummaryRows = "refuse"
	DropSummaries   SummaryRows = "drop"
	KeepSummaries   SummaryRows = "keep"
)

// Censoring is the side on which the values are censored that a file marks as being so.
type Censoring string

// The sides. The zero value goes by the file.
const (
	LeftCensored  Censoring = "left"
	RightCensored Censoring = "right"
)

// DateOrder says which comes first in a date such as 03/04/2021.
type DateOrder string

// The orders. The zero value goes by the file.
const (
	DayFirst   = DateOrder(dates.DayFirst)
	MonthFirst = DateOrder(dates.MonthFirst)
	YearFirst  = DateOrder(dates.YearFirst)
)

// Side says which limits are wanted.
type Side string

// The sides. A one-sided limit leaves all of 1 - level beyond it.
const (
	Both  Side = "both"
	Lower Side = "lower"
	Upper Side = "upper"
)

const (
	// DefaultESS is the effective sample size at which sampling stops by default.
	DefaultESS = 1000

	// AutoWarmup discards 100 sweeps of each chain or its first tenth, whichever is more.
	AutoWarmup = -1
)

// Defaults returns the settings of a fit with no flags.
func Defaults() Settings {
	return Settings{Level: 0.95, Side: Both, Warmup: AutoWarmup, Chains: 4, Seed: 1, Threads: runtime.GOMAXPROCS(0)}
}

// Limits on the settings, far above real use.
const (
	maxChains = 256
	maxESS    = 1e7
	maxSweeps = 100_000_000
)

// Check returns a [core.InputError] for the first setting that is out of range.
func (s Settings) Check() error {
	notFinite := func(x float64) bool { return x-x != 0 }
	notInside := func(p float64) bool { return !(p > 0 && p < 1) }
	switch {
	case notInside(s.Level):
		return core.Refuse("--level %g is not between 0 and 1; write 0.95 for 95%%", s.Level)
	case s.Side != Both && s.Side != Lower && s.Side != Upper:
		return core.Refuse("--side %s: give both, lower or upper", s.Side)
	case !slices.Contains([]SummaryRows{"", RefuseSummaries, DropSummaries, KeepSummaries}, s.SummaryRows):
		return core.Refuse("--summary-rows %s: give refuse, drop or keep", s.SummaryRows)
	case !slices.Contains([]Censoring{"", LeftCensored, RightCensored}, s.Censoring):
		return core.Refuse("--censoring %s: give left or right", s.Censoring)
	case !slices.Contains([]DateOrder{"", DayFirst, MonthFirst, YearFirst}, s.Dates):
		return core.Refuse("--dates %s: give day-first, month-first or year-first", s.Dates)
	case s.tail() >= 0.5:
		return core.Refuse("--level %g puts a one-sided limit past the estimate; give a level above 0.5", s.Level)
	case slices.ContainsFunc(s.Quantiles, notInside):
		return core.Refuse("--quantile %g is not between 0 and 1; write 0.5 for the median", s.Quantiles[slices.IndexFunc(s.Quantiles, notInside)])
	case slices.ContainsFunc(s.At, notFinite):
		return core.Refuse("--at takes finite numbers only")
	case max(len(s.At), len(s.Quantiles)) > grid.MaxPoints:
		return core.Refuse("--at and --quantile take at most %d values each", grid.MaxPoints)
	case s.Chains < 1 || s.Chains > maxChains:
		return core.Refuse("--chains %d is not between 1 and %d", s.Chains, maxChains)
	case s.Threads < 1:
		return core.Refuse("--threads %d is below 1; leave it out to use every core", s.Threads)
	case !(s.ESS >= 0 && s.ESS <= maxESS):
		return core.Refuse("--ess %g is not between 1 and %.0f", s.ESS, maxESS)
	case s.Draws != 0 && (s.Draws < s.Chains*diagnose.MinDraws || s.Draws > maxSweeps):
		return core.Refuse("--draws %d is not between %d, the fewest on which %d chains can be checked, and %d", s.Draws, s.Chains*diagnose.MinDraws, s.Chains, maxSweeps)
	case s.Warmup < AutoWarmup || s.Warmup > maxSweeps:
		return core.Refuse("--warmup %d is not between 0 and %d", s.Warmup, maxSweeps)
	}
	return nil
}

// resolved returns the settings with their defaults filled in and their lists in order.
func (s Settings) resolved() Settings {
	s.At = slices.Compact(slices.Sorted(slices.Values(s.At)))
	s.Quantiles = slices.Compact(slices.Sorted(slices.Values(s.Quantiles)))
	if s.ESS == 0 && s.Draws == 0 {
		s.ESS = DefaultESS
	}
	s.Edition = cmp.Or(s.Edition, core.LatestEdition)
	s.KeepDraws = s.KeepDraws || s.KeepUnitDraws
	units, predict := fallback.Wants(s.Table)
	s.Units, s.Predict = s.Units || s.KeepUnitDraws || units, s.Predict || s.New != nil || predict
	return s
}

// tail returns the share of draws beyond each limit.
func (s Settings) tail() float64 {
	if s.Side != Both {
		return 1 - s.Level
	}
	return (1 - s.Level) / 2
}
