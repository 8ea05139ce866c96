package input

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// File is what was read from a table.
type File struct {
	All             Rows    // in the file's order
	Groups          []Group // one, with no label, if the rows are not grouped
	Dropped         int     // rows with a missing value, and summary rows
	Form            Form
	Notes, Warnings []string

	// Codes are those of the warnings that name a value which may be a code for a missing one.
	Codes []string
}

// Read parses the cast columns.
func (c Casting) Read() (file File, err error) {
	c.dropUnits()
	t, r := c.table, newReader(c.table, c.choices.Missing)
	r.remedy = "give it, or leave out such rows with --drop-missing"
	if r.parsers, err = c.parsers(); err != nil {
		return file, err
	}
	columns, err := c.wanted(&r)
	if err != nil {
		return file, err
	}
	numbers := make([]parsed, len(columns))
	for j := range c.roles {
		numbers[j] = r.numbers(columns[j])
	}
	inParts(len(columns)-len(c.roles), t.Len(), func(first, end int) {
		for j := len(c.roles) + first; j < len(c.roles)+end; j++ {
			numbers[j] = r.numbers(columns[j])
			columns[j].released = c.isSpent(r, columns[j], numbers[j]) && t.Release(columns[j].column)
		}
	})
	if r.decimal == table.Comma {
		c.note("numbers that are written as text were read with a decimal comma")
	}
	if err := c.dropMissing(&r, columns); err != nil {
		return file, err
	}
	if err := c.settleSummaries(&r, columns, numbers); err != nil {
		return file, err
	}

	all, labels := Rows{First: r.rows}, [][]string(nil)
	for j, w := range columns {
		column, err := r.read(w, numbers[j])
		if err == nil && slices.Contains(c.dated, w.column) && w.kind != core.Text {
			file.Codes = append(file.Codes, r.suspectDates(w, column.Numbers)...)
		} else if err == nil && !w.released && w.kind != core.Text && w.kind != core.Indicator && !t.Made && !c.plays(startRole.Name) && (j >= len(c.roles) || c.roles[j].Name != core.FreqRole().Name) {
			file.Codes = append(file.Codes, r.suspectCodes(w, column.Numbers)...)
		}
		switch {
		case err != nil:
			return file, err
		case j >= len(c.roles)+len(c.covariates):
			labels = append(labels, column.Texts)
		case j >= len(c.roles):
			v := c.covariates[j-len(c.roles)]
			column.Name, column.Role = cmp.Or(v.name, t.Header[w.column]), v.role
			column.Levels, _ = t.Levels(w.column)
			all.Columns = append(all.Columns, column)
		case c.roles[j].Name == core.FreqRole().Name:
			all.Freq = column.Numbers
		default:
			column.Name = c.roles[j].Name
			all.Columns = append(all.Columns, column)
		}
	}
	if file.Form = c.form(r, columns); c.censored {
		if starts := all.Numbers(startRole.Name); starts != nil {
			file.Form.Starts, file.Form.Dated = make([]float64, t.Len()), r.parsers[c.columnOf(startRole)] != nil
			for i, row := range r.rows {
				file.Form.Starts[row] = starts[i]
			}
		}
		if all.Columns, err = c.translate(r, all.Data); err != nil {
			return file, err
		}
		file.Form.Marks = c.marks
	}
	if all.Freq == nil {
		all.Freq = slices.Repeat([]float64{1}, len(r.rows))
	}
	switch all.Units = floats.Sum(all.Freq); {
	case all.Units == 0:
		return file, core.Refuse("%s: every freq is 0, so there are no data; check that column, or ignore it with --col freq=", t.Source)
	case all.Units > core.MaxCount:
		return file, core.Refuse("%s: the frequencies add up to more than %g, the most that can be counted exactly; check that column", t.Source, core.MaxCount)
	}
	if err := c.doubt(r, all); err != nil {
		return file, err
	}

	const few = 3
	file.Codes = file.Codes[:min(len(file.Codes), few)]
	file.All, file.Dropped = all, t.Len()-len(r.rows)
	if file.Groups = []Group{{Rows: all}}; labels != nil {
		file.Groups, err = c.split(all, labels, file.Form.Groups)
	}
	c.doubtOrder(r, file.Groups)
	file.Notes, file.Warnings = slices.Concat(t.Notes, c.notes), slices.Concat(c.warnings, file.Codes)
	return file, err
}

// isSpent reports whether a covariate's cells have no more to say: it is one of very many and plays
// no other part, all are numbers, and they are too varied for a status and look like no code.
func (c Casting) isSpent(r reader, w wanted, p parsed) bool {
	const many, varied = 1000, 10
	if w.column < many || w.kind != core.Real || p.faults > 0 || c.choices.DropMissing || r.parsers[w.column] != nil {
		return false
	}
	return !slices.Contains(c.columns, w.column) && !slices.Contains(c.by, w.column) && c.formula == nil && c.named == nil &&
		len(slices.Compact(slices.Sorted(slices.Values(p.values[:min(len(p.values), 2*varied)])))) > varied && r.suspectCodes(w, p.values) == nil
}

// wanted lists the columns of the roles, then the covariates, then those of the groups. It
// settles the reader's decimal mark on the way.
func (c Casting) wanted(r *reader) (columns []wanted, err error) {
	for j, role := range c.roles {
		w := wanted{column: c.columns[j], kind: role.Kind, label: role.Name, sparse: c.censored && role.Name == remarkRole.Name}
		if c.censored && role.Name == endRole.Name {
			w.advice = ". A unit with no event needs the date on which it was last seen, and a status of 0"
		}
		if header := c.table.Header[w.column]; header != role.Name && !c.table.Unnamed {
			w.label = fmt.Sprintf("%s in column %q", role.Name, header)
		}
		if role.Optional && slices.Contains(c.guessed, role.Name) {
			w.advice = fmt.Sprintf(". If that column is not %s, say so with --col %[1]s=", role.Name)
		}
		columns = append(columns, w)
	}
	var labels []int
	kinds := make([]core.Kind, len(c.covariates))
	inParts(len(kinds), c.table.Len(), func(first, end int) {
		for k := first; k < end; k++ {
			kinds[k] = r.covariateKind(c.covariates[k].column)
		}
	})
	for k, v := range c.covariates {
		w := wanted{column: v.column, kind: core.Text, label: c.table.Header[v.column]}
		switch _, isText := c.table.Levels(v.column); {
		case slices.Contains(c.dated, v.column):
			w.kind = core.Real
		case isText:
		case c.isLabels(v.column):
			labels = append(labels, len(columns))
		default:
			w.kind = kinds[k]
		}
		columns = append(columns, w)
	}
	for _, j := range c.by {
		columns = append(columns, wanted{column: j, kind: core.Text, label: fmt.Sprintf("the group in column %q", c.table.Header[j])})
	}
	if err := r.settleDecimal(columns, ""); err != nil {
		return nil, err
	}
	for _, j := range labels {
		columns[j].kind = r.labelKind(columns[j].column)
	}
	return columns, nil
}
