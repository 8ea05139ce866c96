package censor

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Entry is the role of delayed entry, in a layout or among an equation's inputs. A model that
// lists it must allow for it, as [Adjust] does.
func Entry() core.Role {
	return core.Role{
		Name: "entry", Kind: core.Real, Optional: true, Help: "the time at which the unit came under observation, having lasted until then",
		Synonyms: []string{"entry time", "entry age", "age at entry", "enter", "tstart", "truncation"},
	}
}

// WithEntry returns some layouts, each with the role [Entry].
func WithEntry(layouts ...core.Layout) []core.Layout {
	for i := range layouts {
		layouts[i] = append(layouts[i], Entry())
	}
	return layouts
}

// FromOption returns the option that makes a model's distribution conditional, for it to list.
func FromOption() core.Option {
	return core.Option{Name: "from", Kind: core.Real, Help: "report the distribution among units that last beyond this time"}
}

// Unit is a row whose units are in the data only because they lasted beyond Entry, which is
// -Inf if that is no condition.
type Unit struct {
	Row
	Entry float64
}

// Units joins the rows' intervals with their entries. An entry at or before origin, the least
// possible value, is none. It raises in place a left end that is before its entry.
func Units(data core.Data, intervals []Interval, origin float64) ([]Unit, error) {
	entries, units := data.Numbers(Entry().Name), make([]Unit, len(intervals))
	for i, v := range intervals {
		entry := math.Inf(-1)
		if entries != nil && entries[i] > origin {
			entry = entries[i]
		}
		if seen := v.Last(); entry >= v.Right || entry > seen {
			return nil, core.RefuseRow(i, "the entry (%g) is not before the time (%g). Both must be on one clock, such as age; "+
				"correct the row, or if the column is not a time of entry, ignore it with --col entry=", entry, seen)
		}
		intervals[i].Left = max(v.Left, entry)
		units[i] = Unit{Row{intervals[i], data.Freq[i]}, entry}
	}
	return units, nil
}

// IsLate reports whether the row's entry is delayed.
func (u Unit) IsLate() bool { return !math.IsInf(u.Entry, -1) }

// Given returns the rows that last beyond a time, as if they had entered no earlier.
func Given(units []Unit, from float64) []Unit {
	units = slices.DeleteFunc(slices.Clone(units), func(u Unit) bool { return u.Left <= from })
	for i := range units {
		units[i].Entry = max(units[i].Entry, from)
	}
	return units
}

// Lasting turns a uniform u into one that gives a value beyond the row's entry, if the inputs have one.
func Lasting(in core.Inputs, row int, u float64, survival func(x float64) float64) float64 {
	if entries := in.Numbers(Entry().Name); entries != nil {
		return 1 - (1-u)*survival(entries[row])
	}
	return u
}

// IsConditional reports whether any entry is delayed, or the options have [FromOption].
func IsConditional(units []Unit, options core.Options) bool {
	_, from := options.Numbers[FromOption().Name]
	return from || slices.ContainsFunc(units, Unit.IsLate)
}
