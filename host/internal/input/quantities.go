package input

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/table"
)

// This file finds the covariates that are text, but stand for numbers: dates, and quantities with their unit.

// mayBeNumbers reports whether nothing has said that a covariate is a factor.
func (c Casting) mayBeNumbers(column int) bool {
	order, _ := c.table.Levels(column)
	return order == nil && !c.table.Made && !c.isLabels(column)
}

// datedColumns returns the ends and any entry if those are dates, and then the covariates that are.
func (c *Casting) datedColumns(hasEnds bool) (columns []int) {
	for _, role := range []core.Role{startRole, endRole, {Name: entryName}} {
		if j := c.columnOf(role); j >= 0 && hasEnds {
			columns = append(columns, j)
		}
	}
	for _, v := range c.covariates {
		if !c.startsPlainly(v.column) && c.mayBeNumbers(v.column) && c.isDated(v.column) {
			columns = append(columns, v.column)
			c.note("column %q holds dates, which were read as days since 1970; for a level of each, write factor() around it", c.table.Header[v.column])
		}
	}
	return columns
}

// startsPlainly is a quick test that a column's first cell is a number, and no date.
func (c Casting) startsPlainly(column int) bool {
	cell := c.table.Cell(0, column)
	return table.IsNumber(cell) && !dates.IsCompact(cell) && c.choices.Missing == nil
}

var withUnit = regexp.MustCompile(`^([-−+]?)(\p{Sc}?) ?([-−+]?[\d.,]*\d) ?(\p{Sc}|[%‰]|[\pL°][\pL°/²³]*[23]?)?$`)

// cutUnit splits a cell such as 5 mg, 5% or $5.00. The unit is empty for any other.
func cutUnit(cell string) (number, unit string) {
	if m := withUnit.FindStringSubmatch(cell); m != nil && m[2]+m[4] != "" && table.IsNumber(m[1]+m[3]) {
		return m[1] + m[3], m[2] + m[4]
	}
	return cell, ""
}

var isSign = regexp.MustCompile(`^(\p{Sc}|[%‰]|ppm|ppb|IU|Gy|[mµμun]M|rpm|psi|bar|kN|mph)$`).MatchString

// isUnit reports whether some text is surely one. A lone letter may rather end a label, as in 1a.
func isUnit(text string) bool {
	return isSign(text) || isMeasure("("+text+")") && text != "st" && (len(text) > 1 || strings.ContainsAny(text, "ghmsdLV"))
}

// dropUnits takes the unit off each covariate whose cells all have the same one.
func (c *Casting) dropUnits() {
	hasUnit := func(cell string) bool { _, unit := cutUnit(cell); return isUnit(unit) }
	for k, v := range c.covariates {
		j, header := v.column, c.table.Header[v.column]
		if c.table.Cell(0, j) != "0" && c.startsPlainly(j) || !c.mayBeNumbers(j) || !c.isMostly(j, func(cell string) bool { return hasUnit(cell) || cell == "0" }) {
			continue
		}
		switch units, other := c.unitsIn(j); {
		case units == nil || c.isQuoted(j):
		case len(units) == 1 && other == "":
			c.table, c.covariates[k].unit = withoutUnit(c.table, j, units[0]), units[0]
			c.note("column %q was read as numbers, in %s; for a level of each, write factor() around it", header, units[0])
		default:
			c.warn("column %q was read as a factor, since its cells are not all numbers in one unit (%s); for a slope, write them as plain numbers",
				header, brief(slices.DeleteFunc(append(units, other), func(text string) bool { return text == "" })))
		}
	}
}

// unitsIn returns a column's different units, and a cell that should have one and has none.
func (c Casting) unitsIn(column int) (units []string, other string) {
	r := reader{Table: c.table, missing: newCodes(c.choices.Missing)}
	for row, cell := range c.table.Column(column) {
		switch _, unit := cutUnit(cell); {
		case r.isMissing(row, column) || cell == "0":
		case unit == "":
			other = cell
		case !slices.Contains(units, unit) && len(units) < mostCodes:
			units = append(units, unit)
		}
	}
	return units, other
}

var inQuotes = regexp.MustCompile(`"[^"]*"|'[^']*'`)

// isQuoted reports whether a formula or an equation compares with one of a column's cells as text.
func (c Casting) isQuoted(column int) bool {
	for _, text := range c.choices.Options.Texts {
		for _, quote := range inQuotes.FindAllString(text, -1) {
			if c.holds(column, quote[1:len(quote)-1]) {
				return true
			}
		}
	}
	return false
}

func withoutUnit(t *table.Table, column int, unit string) *table.Table {
	cells := make([]string, t.Len())
	for row, cell := range t.Column(column) {
		cells[row] = cell
		if number, own := cutUnit(cell); own == unit {
			cells[row] = number
		}
	}
	return t.With(column, t.Header[column], cells, nil)
}
