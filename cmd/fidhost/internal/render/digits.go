package render

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/fidhost/fidhost/host"
)

// exact returns the shortest text that reads back as x, or nothing for NaN.
func exact(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 1):
		return "Inf"
	case x == 0:
		return "0"
	case size < 1e-6 || size > 1e15:
		return strconv.FormatFloat(x, 'g', -1, 64)
	default:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
}

// decimals returns how many decimal places each row of a table deserves: enough
// for three digits of a typical interval's width, and for two of the row's own.
func decimals(t host.Table) []int {
	lower, estimate, upper := t.Numbers("lower"), t.Numbers("estimate"), t.Numbers("upper")
	places := slices.Repeat([]int{3}, t.Len())
	if lower == nil || estimate == nil || upper == nil {
		return places
	}
	leading := map[int]int{} // for each row with a width, the place of its first digit
	for i := range places {
		for _, width := range []float64{upper[i] - lower[i], estimate[i] - lower[i], math.Abs(lower[i])} {
			if width > 0 && !math.IsInf(width, 0) {
				leading[i] = -int(math.Floor(math.Log10(width)))
				break
			}
		}
	}
	typical := 1
	if sorted := slices.Sorted(maps.Values(leading)); len(sorted) > 0 {
		typical = sorted[(len(sorted)-1)/2]
	}
	for i := range places {
		places[i] = typical + 2
		if own, ok := leading[i]; ok && t.Texts("name") != nil { // each parameter has its own unit
			places[i] = own + 2
		} else if ok {
			places[i] = max(places[i], own+1)
		}
	}
	return places
}

// rounded writes x to some decimal places, in scientific notation if that would
// be long. A number that is not zero never looks like zero.
func rounded(x float64, places, leastDigits int) string {
	if math.IsNaN(x) {
		return "-"
	}
	if x == 0 || math.IsInf(x, 0) {
		return exact(x)
	}
	digits := places + 1 + int(math.Floor(math.Log10(math.Abs(x))))
	switch {
	case digits < leastDigits:
		return strconv.FormatFloat(x, 'g', leastDigits, 64)
	case places > 7 && math.Abs(x) < 1e-4, math.Abs(x) >= 1e9:
		return strconv.FormatFloat(x, 'e', min(digits, 17)-1, 64)
	default:
		return strconv.FormatFloat(x, 'f', max(places, 0), 64)
	}
}

// grouped writes a whole number with commas between its thousands.
func grouped[T int | float64](n T) string {
	text := strconv.FormatInt(int64(n), 10)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}
