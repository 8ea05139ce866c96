package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/host"
)

// value is a flag's parser. pflag's own read 010 as octal, refuse 1e5, and
// answer in the words of package strconv.
type value struct {
	placeholder string
	set         func(text string) error
	initial     string
	show        bool
}

func (v value) Set(text string) error { return v.set(strings.TrimSpace(text)) }
func (v value) Type() string          { return v.placeholder }

func (v value) String() string {
	if v.show {
		return v.initial
	}
	return ""
}

// shown makes help show the initial value as the default.
func (v value) shown() value {
	v.show = true
	return v
}

func scalar[T any](target *T, placeholder string, parse func(string) (T, error)) value {
	return value{placeholder: placeholder, initial: fmt.Sprint(*target), set: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
}

// pairs collects a repeatable flag of the form KEY=VALUE.
func pairs(target *map[string]string, placeholder string) value {
	*target = map[string]string{}
	return value{placeholder: placeholder, set: func(text string) error {
		key, val, ok := strings.Cut(text, "=")
		key, val = strings.TrimSpace(key), strings.TrimSpace(val)
		if !ok || key == "" {
			return errors.New("write it as " + placeholder)
		}
		if earlier, ok := (*target)[key]; ok && earlier != val {
			return fmt.Errorf("%s is already %q; give it once", key, earlier)
		}
		(*target)[key] = val
		return nil
	}}
}

// list collects numbers and ranges, separated by commas or given in turn.
func list(target *[]float64) value {
	return value{placeholder: "LIST", set: func(text string) error {
		for item := range strings.SplitSeq(text, ",") {
			numbers, err := parseRange(item)
			if err != nil {
				return err
			}
			*target = append(*target, numbers...)
		}
		return nil
	}}
}

// parseRange reads one number, or FROM:TO:COUNT.
func parseRange(text string) ([]float64, error) {
	parts := strings.Split(text, ":")
	if len(parts) == 1 {
		x, err := parseNumber(text)
		return []float64{x}, err
	}
	if len(parts) != 3 {
		return nil, errors.New("write a range as FROM:TO:COUNT, as in 0:1:11")
	}
	from, fromErr := parseNumber(parts[0])
	to, toErr := parseNumber(parts[1])
	count, countErr := whole[int](2)(parts[2])
	if errors.Join(fromErr, toErr, countErr) != nil || from >= to || count > host.MaxPoints {
		return nil, fmt.Errorf("in FROM:TO:COUNT, FROM must be a number below TO, and COUNT a whole number from 2 to %d", host.MaxPoints)
	}
	// Rounding to 15 digits of the larger end lands the points on the decimals
	// that were meant: 0.3, and not 0.30000000000000004.
	places := max(0, 14-int(math.Floor(math.Log10(max(math.Abs(from), math.Abs(to))))))
	points := make([]float64, count)
	for k := range points {
		x := from + (to-from)*float64(k)/float64(count-1)
		points[k], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', places, 64), 64) // its own output parses
	}
	points[0], points[count-1] = from, to
	return points, nil
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a finite number", text)
	}
	return x, nil
}

// whole returns a parser of whole numbers from least up.
func whole[T int | float64](least float64) func(string) (T, error) {
	return func(text string) (T, error) {
		x, err := parseNumber(text)
		if err != nil || x != math.Floor(x) || x < least {
			return 0, fmt.Errorf("give a whole number, %g or more", least)
		}
		if x > math.MaxInt32 {
			return 0, errors.New("the number is too large")
		}
		return T(x), nil
	}
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number, 0 or more, in up to 19 digits")
	}
	return seed, nil
}

func oneOf(choices []string) func(string) (string, error) {
	return func(text string) (string, error) {
		if !slices.Contains(choices, text) {
			return "", errors.New("give one of: " + strings.Join(choices, ", "))
		}
		return text, nil
	}
}
