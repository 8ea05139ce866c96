// Package censor reads values that may be known only to lie in an interval, in the
// layouts in which people keep them.
package censor

import (
	"fmt"
	"math"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// Intervals is the layout left,right.
func Intervals() core.Layout {
	return core.Layout{
		{Name: "left", Kind: core.LeftEnd, Help: "the value is above this; equal to right if it is exact", Synonyms: []string{"l", "lower", "lo", "low"}},
		{Name: "right", Kind: core.RightEnd, Help: "the value is at most this", Synonyms: []string{"r", "u", "upper", "hi", "high"}},
	}
}

// Status is the layout time,status, of right-censored times.
func Status() core.Layout {
	return core.Layout{
		{Name: "time", Kind: core.Real, Help: "when the event happened, or observation ended", Synonyms: []string{"t", "times", "duration"}},
		{Name: "status", Kind: core.Indicator, Help: "1 for an event at that time, 0 for none by then", Synonyms: []string{"event"}},
	}
}

// Inspection is the layout time,occurred, of current status data.
func Inspection() core.Layout {
	return core.Layout{
		{Name: "time", Kind: core.Real, Help: "when the unit was inspected", Synonyms: []string{"t", "times", "age"}},
		{Name: "occurred", Kind: core.Indicator, Help: "whether the event had happened by then"},
	}
}

// Interval says that a value is in (Left, Right], or is exactly both if they are
// equal. An open end is infinite.
type Interval struct{ Left, Right float64 }

// Rounded returns the interval of the values that round to x, at some resolution.
func Rounded(x, resolution float64) Interval { return Interval{x - resolution/2, x + resolution/2} }

// IsExact reports whether the value is known.
func (v Interval) IsExact() bool { return v.Left == v.Right }

// Last returns the right end, or the left if that one is open.
func (v Interval) Last() float64 {
	if math.IsInf(v.Right, 1) {
		return v.Left
	}
	return v.Right
}

// Read returns an interval for each row of data in one of this package's layouts,
// or with exact values in a column x.
func Read(data core.Data) ([]Interval, error) {
	x, time, left, right := data.Numbers("x"), data.Numbers("time"), data.Numbers("left"), data.Numbers("right")
	status, occurred := data.Numbers("status"), data.Numbers("occurred")
	intervals := make([]Interval, len(data.Freq))
	for i := range intervals {
		switch {
		case x != nil:
			intervals[i] = Interval{x[i], x[i]}
		case left != nil && left[i] > right[i] && right[i] == -1:
			return nil, core.RefuseRow(i, "right is -1, which is below left (%g); if that marks an open end, write Inf or leave the cell empty", left[i])
		case left != nil && left[i] > right[i]:
			return nil, core.RefuseRow(i, "left (%g) is above right (%g); are the two columns swapped? For an open right end write Inf", left[i], right[i])
		case left != nil:
			intervals[i] = Interval{left[i], right[i]}
		case status != nil && status[i] == 1:
			intervals[i] = Interval{time[i], time[i]}
		case occurred != nil && occurred[i] == 1:
			intervals[i] = Interval{math.Inf(-1), time[i]}
		default:
			intervals[i] = Interval{time[i], math.Inf(1)}
		}
	}
	return intervals, nil
}

// CheckNotNegative refuses the first interval with an end below 0 that is not open.
func CheckNotNegative(intervals []Interval) error {
	for i, v := range intervals {
		switch {
		case v.Left == -1 && v.Right >= 0 && !math.IsInf(v.Right, 1):
			return core.RefuseRow(i, "left is -1, and cannot be negative; if that marks an open end, write 0 or leave the cell empty")
		case v.Right < 0:
			return core.RefuseRow(i, "the value %g is negative; correct it, or remove the row", v.Right)
		case v.Left < 0 && !math.IsInf(v.Left, -1):
			return core.RefuseRow(i, "the value %g is negative; correct it, or remove the row", v.Left)
		}
	}
	return nil
}

// Census is the number of units of each kind.
type Census struct{ Exact, Interval, Left, Right, Unknown float64 }

// Count takes the census of some rows. A left end at or below origin, the least
// possible value, is open.
func Count(intervals []Interval, freq []float64, origin float64) Census {
	var c Census
	for i, v := range intervals {
		switch leftOpen, rightOpen := v.Left <= origin, math.IsInf(v.Right, 1); {
		case v.IsExact():
			c.Exact += freq[i]
		case leftOpen && rightOpen:
			c.Unknown += freq[i]
		case leftOpen:
			c.Left += freq[i]
		case rightOpen:
			c.Right += freq[i]
		default:
			c.Interval += freq[i]
		}
	}
	return c
}

// String is a note for the user, by which a misread file shows.
func (c Census) String() string {
	var parts []string
	for _, kind := range []struct {
		units float64
		name  string
	}{
		{c.Exact, "exact"}, {c.Interval, "interval-censored"}, {c.Left, "left-censored"},
		{c.Right, "right-censored"}, {c.Unknown, "open at both ends"},
	} {
		if kind.units > 0 {
			parts = append(parts, fmt.Sprintf("%.0f %s", kind.units, kind.name))
		}
	}
	return "read " + strings.Join(parts, ", ")
}
