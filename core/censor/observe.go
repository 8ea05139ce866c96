package censor

import (
	"math"

	"github.com/fidhost/fidhost/core"
)

// Inputs returns those of an equation that say how its values are censored.
func Inputs() []core.Role {
	return []core.Role{
		{Name: "end", Kind: core.RightEnd, Optional: true, Help: "a value above this is right-censored"},
		{Name: "limit", Kind: core.LeftEnd, Optional: true, Help: "a value below this is left-censored"},
		{Name: "inspections", Kind: core.Covariates, Optional: true, Help: "inputs of any other name are times of inspection, and a value is known only to lie between two; Inf for none"},
	}
}

// Observe returns what is seen of some values, as left,right, with any entries.
func Observe(values []float64, in core.Inputs) []core.Column {
	left, right, inspections := core.Column{Name: "left"}, core.Column{Name: "right"}, in.Covariates("inspections")
	for i, x := range values {
		v := Interval{x, x}
		switch end, limit := in.Or("end", i, math.Inf(1)), in.Or("limit", i, math.Inf(-1)); {
		case len(inspections) > 0:
			v = Interval{math.Inf(-1), math.Inf(1)}
			for _, c := range inspections {
				if t := c.Numbers[i]; t < x {
					v.Left = max(v.Left, t)
				} else {
					v.Right = min(v.Right, t)
				}
			}
		case x > end:
			v = Interval{end, math.Inf(1)}
		case x < limit:
			v = Interval{math.Inf(-1), limit}
		}
		left.Numbers, right.Numbers = append(left.Numbers, v.Left), append(right.Numbers, v.Right)
	}
	return withEntries(in, left, right)
}

func withEntries(in core.Inputs, columns ...core.Column) []core.Column {
	if entries := in.Numbers(Entry().Name); entries != nil {
		columns = append(columns, core.Column{Name: Entry().Name, Numbers: entries})
	}
	return columns
}

// ObserveAny is like [Observe], but returns a column as it is if nothing censors it.
func ObserveAny(values core.Column, in core.Inputs) []core.Column {
	if in.Numbers("end") == nil && in.Numbers("limit") == nil && len(in.Covariates("inspections")) == 0 {
		return withEntries(in, values)
	}
	return Observe(values.Numbers, in)
}
