package conform

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// read turns a case into what a model binds. Its rows stay in their order, unmerged.
func read(d core.Description, c Case) (data core.Data, options core.Options, err error) {
	options = core.Options{Numbers: map[string]float64{}, Texts: map[string]string{}}
	for _, option := range d.Options {
		text := cmp.Or(c.Set[option.Name], option.Default)
		if c.CSV == "" {
			text = cmp.Or(c.Set[option.Name], d.Example.Options[option.Name], option.Default)
		}
		if text != "" && option.Kind == core.Text {
			options.Texts[option.Name] = text
		} else if text != "" {
			if options.Numbers[option.Name], err = strconv.ParseFloat(text, 64); err != nil {
				return data, options, fmt.Errorf("option %s: %w", option.Name, err)
			}
		}
	}

	records, err := csv.NewReader(strings.NewReader(cmp.Or(c.CSV, d.Example.CSV))).ReadAll()
	if err != nil || len(records) < 2 {
		return data, options, fmt.Errorf("the data are not CSV with a header and rows (%w)", err)
	}
	data.Freq = slices.Repeat([]float64{1}, len(records)-1)
	roles := rolesOf(d)
	for j, name := range records[0] {
		column := core.Column{Name: name}
		for _, record := range records[1:] {
			column.Texts = append(column.Texts, record[j])
			if x, err := strconv.ParseFloat(record[j], 64); err == nil {
				column.Numbers = append(column.Numbers, x)
			}
		}
		isText := slices.ContainsFunc(roles, func(r core.Role) bool { return r.Name == name && r.Kind == core.Text })
		if isText || len(column.Numbers) < len(column.Texts) {
			column.Numbers = nil
		} else {
			column.Texts = nil
		}
		if name == core.FreqRole().Name {
			data.Freq = column.Numbers
		} else {
			data.Columns = append(data.Columns, cast(column, roles, options))
		}
	}
	return data, options, nil
}

// rolesOf returns those that a column plays by its name. In an equation, x is a name like any other.
func rolesOf(d core.Description) []core.Role {
	hasEquation := slices.ContainsFunc(d.Options, func(o core.Option) bool { return o.Equation })
	return slices.DeleteFunc(slices.Concat(d.Layouts...), func(r core.Role) bool { return hasEquation && r.Name == "x" })
}

// cast makes a column a covariate if it is not named after a role.
func cast(column core.Column, roles []core.Role, options core.Options) core.Column {
	column.Role = ""
	if slices.ContainsFunc(roles, func(r core.Role) bool { return r.Name == column.Name }) {
		return column
	}
	for _, role := range roles {
		listed, given := options.Texts[role.Name]
		names := strings.FieldsFunc(listed, func(r rune) bool { return r == ',' || r == ':' })
		if role.Kind == core.Covariates && (slices.Contains(names, column.Name) || !given && column.Role == "") {
			column.Role = role.Name
		}
	}
	return column
}
