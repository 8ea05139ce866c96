// Package input holds a user's table and options to a model's description, and
// turns them into what the model binds.
package input

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

var errMissing = errors.New("is missing")

// parse reads a value of some kind. Its error completes a sentence that starts
// with the value.
func parse(text string, kind core.Kind, decimal table.Decimal) (float64, error) {
	switch missing := table.IsMissing(text) || text == "*"; { // which is Minitab's mark
	case missing && kind == core.LeftEnd:
		return math.Inf(-1), nil
	case missing && kind == core.RightEnd:
		return math.Inf(1), nil
	case missing:
		return 0, errMissing
	case kind == core.Indicator:
		return parseIndicator(text, decimal)
	}
	plain, isNumber := decimal.Plain(text)
	x, err := strconv.ParseFloat(plain, 64)
	switch {
	case !isNumber:
		return 0, errors.New("is not a number")
	case err != nil:
		return 0, errors.New("is not finite")
	case x == 0:
		x = 0 // and not -0
	}
	return x, Check(x, kind)
}

// Check holds a number to a kind. Its error completes a sentence that starts with the number.
func Check(x float64, kind core.Kind) error {
	switch {
	case kind == core.LeftEnd && math.IsInf(x, -1) || kind == core.RightEnd && math.IsInf(x, 1):
		return nil
	case math.IsInf(x, 0) || math.IsNaN(x):
		return errors.New("is not finite")
	case kind == core.Positive && x <= 0:
		return errors.New("is not above 0")
	case kind == core.Count && x < 0:
		return errors.New("is negative")
	case kind == core.Count && x != math.Floor(x):
		return errors.New("is not a whole number")
	case kind == core.Count && x > core.MaxCount:
		return errors.New("is above 1e15, the most that can be counted exactly")
	}
	return nil
}

// parseIndicator reads whether an event happened. It takes no single letter but T,
// Y and N: F may be false or failed.
func parseIndicator(text string, decimal table.Decimal) (float64, error) {
	switch strings.ToLower(text) {
	case "true", "t", "yes", "y", "event", "dead", "died", "death", "failed", "failure", "observed", "positive":
		return 1, nil
	case "false", "no", "n", "censored", "alive", "suspended", "suspension", "negative":
		return 0, nil
	case "f":
		return 0, errors.New("could mean false or failed")
	}
	switch x, err := parse(text, core.Real, decimal); {
	case err == nil && (x == 0 || x == 1):
		return x, nil
	case x == 2:
		return 0, errors.New("looks like R's coding, with 1 for censored and 2 for an event (if so, subtract 1 from the whole column)")
	}
	return 0, errors.New("is neither 0 nor 1")
}
