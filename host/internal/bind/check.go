package bind

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

// mostLines bounds those of a result that grow with the question. Far fewer can be sampled, so this only
// keeps the plans themselves within memory.
const mostLines = 2_000_000

// checkLines refuses a question whose tables would be too long to plan: each point and quantile
// has a line for each new row, in each group.
func checkLines(request core.Request, groups, newRows int) error {
	lines, factors := 1.0, []string(nil)
	for _, factor := range []struct {
		count int
		what  string
	}{{len(request.At) + len(request.Quantiles), "values of --at and --quantile"}, {newRows, "rows of --new"}, {groups, "groups of --by"}} {
		if factor.count > 1 {
			lines, factors = lines*float64(factor.count), append(factors, fmt.Sprint(factor.count, " ", factor.what))
		}
	}
	if len(factors) > 1 && lines > mostLines {
		return core.Refuse("%s make %.0f lines, and the limit is %d; ask for fewer at a time", strings.Join(factors, " times "), lines, mostLines)
	}
	return nil
}

// checkPlan holds a plan to the contract, so that a plugin's mistake is an error
// here and not a panic later. The bound data have the given number of rows.
func checkPlan(plan core.Plan, rows int) error {
	if len(plan.Tables) == 0 {
		return errors.New("it has no table")
	}
	if plan.Width() > 0 && plan.Prepare == nil {
		return errors.New("it has quantities to sample and no Gibbs update")
	}
	for i, t := range plan.Tables {
		switch {
		case slices.ContainsFunc(plan.Tables[:i], func(earlier core.Table) bool { return earlier.Name == t.Name && !continues(t, earlier) }):
			return fmt.Errorf("it has two tables named %s", t.Name)
		case t.Shape != core.Finished && t.Shape.Width() == 0:
			return fmt.Errorf("table %s has shape %d, which this fidhost does not know; upgrade fidhost", t.Name, t.Shape)
		case t.Width() > 0 && t.Reader == nil:
			return fmt.Errorf("table %s is sampled, and has no reader", t.Name)
		case t.Whole && (t.Shape == core.Finished || t.Known != nil || i == 0):
			return fmt.Errorf("table %s stands for a whole curve, so it must be sampled, and follow that curve", t.Name)
		case len(t.Guard.Lower) != len(t.Guard.Upper) || len(t.Guard.Lower) != 0 && len(t.Guard.Lower) != t.Key.Len():
			return fmt.Errorf("the guard of table %s has %d lower and %d upper limits for %d lines", t.Name, len(t.Guard.Lower), len(t.Guard.Upper), t.Key.Len())
		case len(t.Guard.Points)%max(t.Key.Len(), 1) != 0 || len(t.Guard.Rays)%max(core.RayPoints*t.Key.Len(), 1) != 0:
			return fmt.Errorf("the guard of table %s has points or rays that do not fit its %d lines", t.Name, t.Key.Len())
		case t.Row != nil && len(t.Row) != t.Key.Len():
			return fmt.Errorf("table %s has %d new rows for %d lines", t.Name, len(t.Row), t.Key.Len())
		case t.PerRow && t.Key.Len() != rows:
			return fmt.Errorf("table %s has %d lines for %d rows of data", t.Name, t.Key.Len(), rows)
		}
		for _, column := range append([]core.Column{t.Key}, t.Known...) {
			if n := len(column.Numbers) + len(column.Texts); n == 0 || n != t.Key.Len() || n != column.Len() {
				return fmt.Errorf("column %s of table %s has %d values for %d lines", column.Name, t.Name, n, t.Key.Len())
			}
		}
		if err := checkKnown(t, len(plan.Warnings) > 0); err != nil {
			return fmt.Errorf("table %s %w", t.Name, err)
		}
	}
	return nil
}

// continues reports whether a table has other named quantities than one before it. It may then
// share that one's name, and is reported below it.
func continues(t, earlier core.Table) bool {
	return t.Key.Texts != nil && earlier.Key.Texts != nil && t.Key.Name == earlier.Key.Name &&
		!slices.ContainsFunc(t.Key.Texts, func(name string) bool { return slices.Contains(earlier.Key.Texts, name) })
}

// checkKnown refuses finished figures that cannot be right.
func checkKnown(t core.Table, warned bool) error {
	known := core.Data{Columns: t.Known}
	if slices.ContainsFunc(known.Numbers("estimate"), math.IsNaN) && !warned {
		return errors.New("has an estimate that is NaN, and no warning that says why")
	}
	for _, pair := range [][2]string{{"lower", "upper"}, {"lower_conservative", "upper_conservative"}, {"band_lower", "band_upper"}} {
		for i, upper := range known.Numbers(pair[1]) {
			if lower := known.Numbers(pair[0]); lower != nil && lower[i] > upper {
				return fmt.Errorf("has crossed bounds: %s is %g, and %s is %g", pair[0], lower[i], pair[1], upper)
			}
		}
	}
	return nil
}

// honours refuses a plan that passes over what the user asked for, as a plugin that is
// older than a flag would.
func honours(plan plan, request core.Request) error {
	has := func(test func(Table) bool) bool { return slices.ContainsFunc(plan.tables, test) }
	switch {
	case request.Method != "" && request.Method != plan.Method:
		return core.Refuse("--method %s: this fit has only the method %s; leave it out", request.Method, plan.Method)
	case request.Predict && !has(func(t Table) bool { return t.Kind == core.PredictionTable }):
		return core.Refuse("this model makes no predictions; leave out --predict and --new")
	case request.At != nil && !has(func(t Table) bool { return t.Key.Name == "at" }):
		return core.Refuse("this model has no curve to report; leave out --at")
	case request.Quantiles != nil && !has(func(t Table) bool { return t.Key.Name == "p" }):
		return core.Refuse("this model has no quantiles to report; leave out --quantile")
	}
	return nil
}

// checkRegression likewise holds a regression to its contract.
func checkRegression(r *core.Regression) error {
	columns := 0
	if r.Schema.Intercept {
		columns++
	}
	isUnknown := func(part core.Part) bool { return part.Variable < 0 || part.Variable >= len(r.Schema.Variables) }
	for _, term := range r.Schema.Terms {
		for _, product := range term.Columns {
			if columns++; len(product.Parts) == 0 || slices.ContainsFunc(product.Parts, isUnknown) {
				return fmt.Errorf("its column %s is not made of the schema's variables", product.Name)
			}
		}
	}
	if link, _ := formula.Unary(r.Link); r.Link != "" && link.Inverse == "" {
		return fmt.Errorf("its link %s is no function that fidhost can undo", r.Link)
	}
	if len(r.Coefficients) != columns {
		return fmt.Errorf("it names %d coefficients for %d columns", len(r.Coefficients), columns)
	}
	return nil
}
