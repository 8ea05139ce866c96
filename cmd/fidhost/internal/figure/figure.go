// Package figure draws a result. What it draws follows from the kinds of table that the
// result has, and never from the model's name.
package figure

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// Figure is one or more panels with a title and a legend.
type Figure struct {
	Title   string
	Caption string // what its marks mean

	table  string           // the one that it draws, if any
	serves []core.TableKind // and the others that it illustrates
	panels []*plot.Plot
	legend []entry
	risks  riskTable // below the only panel
	tall   vg.Length // the height of a panel, if not the usual
}

// Main returns the figures of the first table of a result, which was fitted with Settings.Traces.
func Main(ctx context.Context, r *host.Result) ([]Figure, error) {
	first := r.Tables[0]
	figures, err := All(ctx, r)
	figures = slices.DeleteFunc(figures, func(f Figure) bool { return f.table != first.Name && !slices.Contains(f.serves, first.Kind) })
	if err == nil && len(figures) == 0 {
		err = core.Refuse("table %s has nothing to draw; choose another with --table, or leave out --plot", first.Name)
	}
	return figures, err
}

// All returns the figures of all tables, and of any that [Detail] added.
func All(ctx context.Context, r *host.Result) ([]Figure, error) {
	r, fine := inUsersWords(r), inUsersWords(cmp.Or(r.Detailed, r))
	var figures []Figure
	if len(r.Samples) > mostOverlaid {
		figures = byGroup(ctx, r, fine)
	} else {
		figures = ofData(ctx, r, fine)
	}
	if t, ok := curveOf(fine); ok && slices.ContainsFunc(figures, func(f Figure) bool { return f.table == t.Name }) {
		figures = append(figures, differences(fine, t)...)
	}
	figures = append(figures, densities(r)...)
	for _, t := range r.Tables {
		if !slices.ContainsFunc(figures, func(f Figure) bool { return f.table == t.Name }) {
			figures = append(figures, forests(r, t)...)
		}
	}
	for i := 0; r.Data.Groups != nil && i < len(figures); i++ {
		figures[i].Title += ", by " + strings.ReplaceAll(r.Settings.By, ",", " and ")
	}
	return figures, ctx.Err()
}

// ofData returns the figures that show the data beside the fit.
func ofData(ctx context.Context, r, fine *host.Result) []Figure {
	coarse, hasCurve := curveOf(r)
	if hasResiduals(r) && !hasCurve {
		coarse, hasCurve = curveOf(fine)
	}
	figures := append(regression(r), residualPlot(ctx, r)...)
	if t, ok := curveOf(fine); ok && (isParametric(r) || !hasCurve) {
		figures = append(figures, probabilityPlot(ctx, fine, trimmed(r, t))...)
	}
	if t, ok := curveOf(fine); ok && hasCurve {
		figures = append(figures, curve(ctx, fine, t, coarse))
	}
	figures = append(figures, residuals(fine)...)
	if t, ok := fine.Find(core.UnitTable); ok {
		figures = append(figures, caterpillar(fine, t)...)
	}
	return figures
}

// isParametric reports whether a result's distribution follows from parameters that were drawn.
func isParametric(r *host.Result) bool {
	t, _ := r.Find(core.ParameterTable)
	if t.Texts("name") == nil || r.Draws == nil {
		return false
	}
	return r.Draws.Parameter(t.Texts("name")[0], seriesOf(t)[0].label) != nil
}

// curvePoints is enough to look smooth.
const curvePoints = 81

// Detail returns a [host.Settings.Detail] that puts any curve on a fine grid, and adds each
// row's own estimate if that is wanted or gives residuals.
func Detail(units bool) func(*host.Result) host.Detail {
	return func(r *host.Result) host.Detail {
		d := host.Detail{Units: units || hasResiduals(r), Table: r.Settings.Table}
		t, hasCurve := curveOf(r)
		x, _ := scatterOf(r, 0)
		switch {
		case hasCurve && t.Numbers("row") != nil, !units && len(r.Tables) > 0 && r.Tables[0].Kind == core.UnitTable:
			return host.Detail{}
		case hasCurve && x != nil:
			d.At, d.Table = spanOfCovariate(r), ""
		case hasResiduals(r):
			d.Table = ""
		case hasCurve && r.Settings.At == nil:
			d.At = refine(t.Numbers("at"))
			if r.Samples[0].Raw != nil && d.At != nil && !isLadder(t.Numbers("at")) {
				lo, hi := withEnds(t, d.At[0], d.At[len(d.At)-1])
				d.At = span(lo+(hi-lo)/1000, hi-(hi-lo)/1000, false) // F may leap at an end itself
			}
		case !hasCurve:
			if d.At, d.Table = spanOfData(r), ""; d.At == nil || r.Draws == nil || r.Samples[0].Raw != nil { // then the data are not draws of the curve
				return host.Detail{}
			}
		}
		return d
	}
}

func curveOf(r *host.Result) (host.Table, bool) {
	for _, t := range r.Tables {
		if t.Kind == core.CurveTable && t.Numbers("row") != nil {
			t.Columns = append(slices.Clip(t.Columns), core.Column{Name: "at", Numbers: t.Numbers("row")})
		}
		if t.Numbers("at") != nil && t.Texts("versus") == nil && t.Numbers("estimate") != nil && (t.Kind == core.CurveTable || t.Numbers("row") == nil) {
			return t, true
		}
	}
	return host.Table{}, false
}

// series is the rows of a table that share a group, or a pair of groups.
type series struct {
	host.Table
	label string
}

func seriesOf(t host.Table) []series {
	label := func(i int) string {
		switch group, versus := t.Texts("group"), t.Texts("versus"); {
		case versus != nil:
			return group[i] + " minus " + versus[i]
		case group != nil:
			return group[i]
		}
		return ""
	}
	var labels []string
	rows := map[string][]int{}
	for i := range t.Len() {
		if rows[label(i)] == nil {
			labels = append(labels, label(i))
		}
		rows[label(i)] = append(rows[label(i)], i)
	}
	var all []series
	for _, label := range labels {
		all = append(all, series{t.Pick(rows[label]), label})
	}
	return all
}

// where returns the rows of a table that pass a test.
func where(t host.Table, test func(row int) bool) host.Table {
	var rows []int
	for i := range t.Len() {
		if test(i) {
			rows = append(rows, i)
		}
	}
	return t.Pick(rows)
}

// evenly returns up to most of n rows, with the first and the last.
func evenly(n, most int) []int {
	rows := make([]int, min(n, most))
	for i := range rows {
		rows[i] = i * (n - 1) / max(len(rows)-1, 1)
	}
	return rows
}
