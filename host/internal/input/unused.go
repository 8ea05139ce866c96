package input

import (
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Unused returns the names of the columns that play no role.
func (c Casting) Unused() []string {
	var unused []string
	for _, j := range c.unusedColumns() {
		unused = append(unused, c.table.Header[j])
	}
	return unused
}

func (c Casting) unusedColumns() (columns []int) {
	for j, used := range c.used() {
		if c.table.Header[j] != "" && (c.choices.Formula == "" || !c.isTerm(c.table.Header[j])) && (!used || j == 0 && c.numbered) {
			columns = append(columns, j)
		}
	}
	return columns
}

// doubtUnused points out the unused columns that may change the answer. It suggests a role for
// one only if both its name and its values suit that role.
func (c *Casting) doubtUnused(r reader, all Rows) {
	unused := c.unusedColumns()
	unused = slices.DeleteFunc(unused[:min(len(unused), mostDoubted)], func(j int) bool { return c.identifies(j) || !c.censored && c.doubtLayout(r, j) })
	if c.covariates != nil {
		return
	}
	for _, role := range c.absent {
		if c.censored && role.Name == inspectedRole.Name {
			continue
		}
		var possible []string
		told := len(c.warnings)
		for _, j := range unused {
			header := c.table.Header[j]
			if role.Kind == core.Text || !r.suits(j, role.Kind) {
				continue
			}
			switch decoy, isDecoy := c.decoy(header, role); {
			case isDecoy:
				c.warn("no column gives %s (%s). Column %q was not used, since it looks like %s", role.Name, role.Help, header, decoy.Advice)
			case unsuited(header, role) != "":
			case mentions(header, role.Name) || mentions(header, role.Cues...):
				c.warn("column %q was not used; if it gives %s (%s), add --col %s", header, role.Name, role.Help, assignment(role.Name, header))
			case !c.table.IsSerial(j):
				possible = append(possible, header)
			}
		}
		// Most files have no frequencies, so those are missed only if the rest looks like a tally.
		if possible != nil && len(c.warnings) == told && (role.Name != core.FreqRole().Name || isTallied(all)) {
			c.warn("no column gives %s (%s), and the numbers under %s were not used; if a column does, name it with --col %[1]s=HEADER", role.Name, role.Help, quoted(possible))
		}
	}
	c.doubtTally(unused)
}

// doubtLayout warns of a column that is named for a role in another layout, such as a status.
func (c *Casting) doubtLayout(r reader, column int) bool {
	header := c.table.Header[column]
	for _, layout := range c.model.Layouts {
		for _, role := range layout {
			if role.Kind == core.Indicator && !c.plays(role.Name) && suggests(header, role) && r.suits(column, role.Kind) {
				c.warn("column %q was not used, so it marks no row as censored; if it should, name each of %s with --col ROLE=HEADER", header, describeLayouts(core.Description{Layouts: []core.Layout{layout}}))
				return true
			}
		}
	}
	return false
}

// doubtTally warns of a column that is named as a frequency is, beside one that runs 0, 1, 2.
func (c *Casting) doubtTally(unused []int) {
	freq := core.FreqRole()
	for i, role := range c.roles {
		header := c.table.Header[c.columns[i]]
		if _, chosen := c.choices.Columns[role.Name]; chosen || role.Optional || c.plays(freq.Name) || !suggests(header, freq) {
			continue
		}
		for _, j := range unused {
			if c.table.Cell(0, j) == "0" && c.rises(j) {
				c.warn("each row was read as one unit; if %q says how many units had each %q, add --col %s", header, c.table.Header[j], assignment(role.Name, c.table.Header[j]))
			}
		}
	}
}

// suits reports whether all the rows that are read have a value of some kind in a column.
func (r reader) suits(column int, kind core.Kind) bool {
	const enough = 10_000
	return !slices.ContainsFunc(r.rows[:min(len(r.rows), enough)], func(row int32) bool {
		_, err := r.parse(int(row), column, kind)
		return err != nil
	})
}

// isTallied reports whether the rows are as in a table of frequencies: all different, and in
// even steps for the most part.
func isTallied(all Rows) bool {
	values := all.Columns[0].Numbers
	if values == nil {
		firsts, _ := all.distinct(false)
		return len(firsts) == len(all.Freq)
	}
	even := 0
	for i := 2; i < len(values); i++ {
		if step := values[1] - values[0]; step > 0 && (values[i]-values[i-1]-step)*(values[i]-values[i-1]-step) < 1e-12*step*step {
			even++
		}
	}
	return slices.IsSorted(values) && 2*even >= len(values)-2 && even > 0
}
