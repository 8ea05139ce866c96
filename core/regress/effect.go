package regress

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core/formula"
)

// Effect is some columns whose coefficients vary from one level of a group to the next, and may be correlated.
type Effect struct {
	Linear
	Group string // as in a, or a:b

	// Levels are in the order in which they first come, so those that only new rows have are after
	// the Known ones. Index gives each row's.
	Levels []string
	Known  int
	Index  []int
}

// Parts returns a name for each column: the group's for an intercept, and otherwise as in x|g.
func (e Effect) Parts() (names []string) {
	if e.Intercept {
		names = []string{e.Group}
	}
	for _, name := range e.Names {
		names = append(names, name+"|"+e.Group)
	}
	return names
}

// effects splits a term whose coefficients are independent into an effect for each.
func (l *learner) effects(terms []formula.Random, rows allRows) (effects []Effect, err error) {
	for _, term := range terms {
		e, err := rows.group(term.Group)
		if err != nil {
			return nil, err
		}
		schema, err := l.schema(term.Linear)
		if err != nil {
			return nil, err
		}
		whole, _, err := rows.code(schema)
		if err != nil {
			return nil, err
		}
		parts := []Linear{whole}
		if term.Independent {
			if parts = nil; whole.Intercept {
				parts = []Linear{{Intercept: true}}
			}
			for j := range whole.Names {
				parts = append(parts, Linear{Terms: Terms{whole.Names[j : j+1], whole.Columns[j : j+1]}})
			}
		}
		for _, e.Linear = range parts {
			if !slices.ContainsFunc(effects, func(other Effect) bool { return slices.Equal(other.Parts(), e.Parts()) }) {
				effects = append(effects, e)
			}
		}
		if note := fmt.Sprintf("%s is a random effect with %d levels", e.Group, e.Known); !slices.Contains(l.notes, note) {
			l.notes = append(l.notes, note)
		}
	}
	return effects, nil
}

// group gives each combination of some variables' labels a level.
func (all allRows) group(term formula.Term) (Effect, error) {
	const between = "\x00"
	e, keys := Effect{Group: term.String()}, []string(nil)
	for _, rows := range all {
		own := make([]string, rows.Rows)
		for j, variable := range term {
			column, err := rows.Evaluate(variable)
			if err != nil {
				return e, err
			}
			for row, label := range Labels(column) {
				if j > 0 {
					label = own[row] + between + label
				}
				own[row] = label
			}
		}
		keys = append(keys, own...)
	}
	numbers := map[string]int{}
	for row, key := range keys {
		if _, seen := numbers[key]; !seen {
			numbers[key], e.Levels = len(numbers), append(e.Levels, strings.ReplaceAll(key, between, ":"))
		}
		if e.Index = append(e.Index, numbers[key]); row < all[0].Rows {
			e.Known = len(numbers)
		}
	}
	return e, nil
}
