package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fidhost/fidhost/core/grid"
)

// value is a flag's parser. pflag's own read 010 as octal, refuse 1e5, and
// answer in the words of package strconv.
type value struct {
	placeholder string
	set         func(text string) error
	initial     string
	show        bool
	repeatable  bool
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
	return value{placeholder: placeholder, repeatable: true, set: func(text string) error {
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
	return value{placeholder: "LIST", repeatable: true, set: func(text string) error {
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
	if strings.Contains(text, ":") {
		return grid.Parse(text)
	}
	x, err := parseNumber(text)
	return []float64{x}, err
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

func parseDuration(text string) (time.Duration, error) {
	duration, err := time.ParseDuration(text)
	if err != nil || duration <= 0 {
		return 0, errors.New("give a time above 0 with its unit, as in 30s or 5m")
	}
	return duration, nil
}

func oneOf[T ~string](choices ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		if !slices.Contains(choices, T(text)) {
			return "", errors.New("give one of: " + strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", "))
		}
		return T(text), nil
	}
}

// each collects the values of a repeatable flag as they are.
func each(target *[]string, placeholder string) value {
	return value{placeholder: placeholder, repeatable: true, set: func(text string) error {
		*target = append(*target, text)
		return nil
	}}
}

// joined collects the values of a repeatable flag in one text, with commas between.
func joined(target *string, placeholder string) value {
	return value{placeholder: placeholder, repeatable: true, set: func(text string) error {
		if *target != "" && text != "" {
			text = *target + ", " + text
		}
		*target = text
		return nil
	}}
}

// codes collects values that are given in turn, or with commas between. A comma within one number is its own.
func codes(target *[]string) value {
	return value{placeholder: "CODE", repeatable: true, set: func(text string) error {
		if *target = append(*target, text); strings.Contains(text, ",") && !isDecimal(text) {
			*target = append(*target, strings.Split(text, ",")...)
		}
		return nil
	}}
}

var isDecimal = regexp.MustCompile(`^-?\d+,\d$`).MatchString
