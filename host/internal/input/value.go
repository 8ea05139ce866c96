// Package input holds a user's table and options to a model's description, and
// turns them into what the model binds.
package input

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// parse reads a number of some kind. Its error completes a sentence that starts
// with the value.
func parse(text string, kind core.Kind) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case isMissing(text):
		return 0, errors.New("is missing")
	case errors.Is(err, strconv.ErrSyntax), strings.ContainsAny(text, "xX_"): // Go's hexadecimal is no user's number
		return 0, errors.New("is not a number")
	case math.IsInf(x, 0) || math.IsNaN(x):
		return 0, errors.New("is not finite")
	case kind == core.Positive && x <= 0:
		return 0, errors.New("is not above 0")
	case kind == core.Count && x < 0:
		return 0, errors.New("is negative")
	case kind == core.Count && x != math.Floor(x):
		return 0, errors.New("is not a whole number")
	case kind == core.Count && x > core.MaxCount:
		return 0, errors.New("is above 1e15, the most that can be counted exactly")
	case x == 0:
		return 0, nil // and not -0
	}
	return x, nil
}

func isMissing(text string) bool {
	switch strings.ToUpper(text) {
	case "", ".", "NA", "N/A", "#N/A", "NAN", "NULL":
		return true
	}
	return false
}
