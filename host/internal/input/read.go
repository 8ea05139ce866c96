package input

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// File is what was read from a table.
type File struct {
	All     Rows    // in the file's order
	Groups  []Group // one, with no label, if the rows are not grouped
	Dropped int     // rows with a missing value
	Notes   []string
}

// Read parses the cast columns. With drop it leaves out rows that have a missing value.
func (c Casting) Read(drop bool) (file File, err error) {
	t, columns := c.table, c.wanted()
	r, err := newReader(t, columns, drop)
	if err != nil {
		return file, err
	}
	r.remedy = "give it, or leave out such rows with --drop-missing"
	if file.Dropped = t.Len() - len(r.rows); len(r.rows) == 0 {
		return file, core.Refuse("%s: every row has a missing value, so --drop-missing leaves none; check which columns are read", t.Source)
	}
	all, labels := Rows{First: r.rows}, []string(nil)
	for j, w := range columns {
		column, err := r.read(w)
		switch {
		case err != nil:
			return file, err
		case j >= len(c.roles)+len(c.covariates):
			labels = column.Texts
		case j >= len(c.roles):
			column.Name, column.Role = t.Header[w.column], c.covariates[j-len(c.roles)].role
			all.Columns = append(all.Columns, column)
		case c.roles[j].Name == core.FreqRole().Name:
			all.Freq = column.Numbers
		default:
			column.Name = c.roles[j].Name
			all.Columns = append(all.Columns, column)
		}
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

	file.All, file.Notes = all, c.notes(r.decimal, file.Dropped)
	if file.Groups = []Group{{Rows: all}}; labels != nil {
		file.Groups, err = split(all, labels, t.Header[c.by])
	}
	return file, err
}

// wanted lists the columns of the roles, then the covariates, then that of the groups.
func (c Casting) wanted() []wanted {
	var columns []wanted
	for j, role := range c.roles {
		w := wanted{column: c.columns[j], kind: role.Kind, label: role.Name}
		if header := c.table.Header[w.column]; header != role.Name && !c.table.Unnamed {
			w.label = fmt.Sprintf("%s in column %q", role.Name, header)
		}
		if role.Optional && slices.Contains(c.guessed, role.Name) {
			w.advice = fmt.Sprintf(". If that column is not %s, say so with --col %[1]s=", role.Name)
		}
		columns = append(columns, w)
	}
	for _, v := range c.covariates {
		columns = append(columns, wanted{column: v.column, kind: covariateKind(c.table, v.column), label: c.table.Header[v.column]})
	}
	if c.by >= 0 {
		columns = append(columns, wanted{column: c.by, kind: core.Text, label: "the group"})
	}
	return columns
}

func (c Casting) notes(decimal table.Decimal, dropped int) []string {
	notes := slices.Clone(c.table.Notes)
	if decimal == table.Comma {
		notes = append(notes, "numbers were read with a decimal comma")
	}
	if dropped > 0 {
		notes = append(notes, fmt.Sprintf("left out %d of %d rows for a missing value", dropped, c.table.Len()))
	}
	for j, role := range c.roles {
		if role.Optional && slices.Contains(c.guessed, role.Name) {
			notes = append(notes, fmt.Sprintf("column %q was taken for %s (%s); if it is not, add --col %[2]s=", c.table.Header[c.columns[j]], role.Name, role.Help))
		}
	}
	return notes
}
