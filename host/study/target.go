package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// targetText is one or more targets, as a study file gives them.
type targetText struct {
	Table, Group, Truth string
	Name, Limits        list[string]
	At, P               list[float64]
}

// target is a quantity whose truth is known, and one kind of limits for it.
type target struct {
	label, table, truth string
	limits              string             // "", "conservative" or "band"
	texts               map[string]string  // that pick its rows
	numbers             map[string]float64 // likewise
}

var limitColumns = map[string][2]string{
	"":             {"lower", "upper"},
	"conservative": {"lower_conservative", "upper_conservative"},
	"band":         {"band_lower", "band_upper"},
}

// addTo adds a target for each name, point and kind of limits, and asks the fit for them.
func (t targetText) addTo(c *cell) error {
	key, points := "at", t.At
	switch {
	case t.At != nil:
		t.Table, c.settings.At = cmp.Or(t.Table, "cdf"), append(c.settings.At, t.At...)
	case t.P != nil:
		t.Table, c.settings.Quantiles, key, points = cmp.Or(t.Table, "quantiles"), append(c.settings.Quantiles, t.P...), "p", t.P
	}
	t.Table = cmp.Or(t.Table, "parameters")
	c.settings.Units, c.holdOut = c.settings.Units || t.Table == "units", c.holdOut || t.Table == "prediction"
	c.settings.Predict = c.holdOut

	for _, name := range orBlank(t.Name, "") {
		for _, limits := range orBlank(t.Limits, "") {
			if limits == "default" {
				limits = ""
			}
			if _, known := limitColumns[limits]; !known {
				return fmt.Errorf("limits: %s is not default, conservative or band", limits)
			}
			each := orBlank(points, math.NaN())
			if limits == "band" {
				each = []float64{math.NaN()}
			}
			for _, point := range each {
				next := t.one(name, limits, key, point)
				switch {
				case next.truth == "" && t.Table != "prediction" && t.Table != "models" && t.Table != "tests":
					return fmt.Errorf("target %s needs a truth, which is a formula", next.label)
				case slices.ContainsFunc(c.targets, func(other target) bool { return other.label == next.label }):
					return fmt.Errorf("it has the target %s twice", next.label)
				}
				c.targets = append(c.targets, next)
			}
		}
	}
	return nil
}

func orBlank[T any](values []T, blank T) []T {
	if len(values) == 0 {
		return []T{blank}
	}
	return values
}

func (t targetText) one(name, limits, key string, point float64) target {
	one := target{table: t.Table, truth: t.Truth, limits: limits, texts: map[string]string{}, numbers: map[string]float64{}}
	words := []string{t.Table, t.Group, name}
	if t.Table == "parameters" && name != "" {
		words[0], one.truth = "", cmp.Or(t.Truth, name)
	}
	for column, text := range map[string]string{"name": name, "group": t.Group} {
		if text != "" {
			one.texts[column] = text
		}
	}
	if !math.IsNaN(point) {
		words, one.numbers[key] = append(words, fmt.Sprintf("%.4g", point)), point
	}
	one.label = strings.Join(strings.Fields(strings.Join(append(words, limits), " ")), " ")
	return one
}
