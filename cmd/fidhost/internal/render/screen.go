package render

import (
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// forScreen returns the tables that answer the user's question, in the order to read them, and the
// names of those that have more to show. What the user asked for by a flag is never left out.
func forScreen(r *host.Result) (tables []host.Table, more []string) {
	if r.Settings.Table != "" {
		return r.Tables, nil
	}
	for _, t := range r.Tables {
		whole := t.Len()
		if t.Kind == core.DifferenceTable && r.Settings.At == nil && slices.ContainsFunc(t.Numbers("at"), math.IsNaN) {
			t = withoutCurves(t)
		}
		aside := isAside(r, t)
		if aside || t.Len() < whole {
			more = append(more, t.Name)
		}
		if !aside {
			tables = append(tables, withOneInterval(t))
		}
	}
	if r.Data.Groups != nil && r.Settings.At == nil { // a number or two says more of groups than their curves do
		slices.SortStableFunc(tables, func(a, b host.Table) int { return curveRank(a) - curveRank(b) })
	}
	return tables, more
}

func curveRank(t host.Table) int {
	if isCurve(t) {
		return 1
	}
	return 0
}

func isCurve(t host.Table) bool {
	return len(t.Numbers("at")) > 0 && !slices.ContainsFunc(t.Numbers("at"), math.IsNaN)
}

func withoutCurves(t host.Table) host.Table {
	var rows []int
	for i, at := range t.Numbers("at") {
		if math.IsNaN(at) {
			rows = append(rows, i)
		}
	}
	return t.Pick(rows).Without("at")
}

// isAside reports whether a table answers a question that the user has not asked.
func isAside(r *host.Result, t host.Table) bool {
	const crowd = 3 // groups, past which their curves fill the screen
	switch {
	case isCurve(t) && r.Settings.At != nil:
		return false
	case isCurve(t) && len(r.Data.Groups) > crowd:
		return slices.ContainsFunc(r.Tables, func(other host.Table) bool { return other.Numbers("at") == nil && other.Numbers("estimate") != nil })
	}
	return t.Aside
}

// withOneInterval leaves a guarded table with only the limits to report, and any table with no rival estimate.
func withOneInterval(t host.Table) host.Table {
	guarded := t.Numbers("lower_fiducial") != nil
	t.Columns = slices.DeleteFunc(slices.Clone(t.Columns), func(c core.Column) bool {
		return c.Kind == core.RivalColumn || guarded && (strings.HasPrefix(c.Name, "lower_") || strings.HasPrefix(c.Name, "upper_") || strings.HasPrefix(c.Name, "band_"))
	})
	return t
}

// rowsToShow shares a screen among the groups' curves. What the user asked for is never cut.
func rowsToShow(r *host.Result, t host.Table) int {
	const screen = 30
	switch isCurve := isCurve(t); {
	case r.Settings.Table != "" || isCurve && r.Settings.At != nil || t.Kind == core.QuantileTable || t.Kind == core.PredictionTable:
		return math.MaxInt
	case t.Kind == core.ProbabilityTable:
		return screen / 4
	case t.Kind == core.CurveTable && !isCurve:
		return screen / 2
	case isCurve && r.Data.Groups != nil:
		return max(screen/2/len(r.Data.Groups), 4)
	}
	return screen
}
