package study

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/internal/calc"
	"github.com/fidhost/fidhost/host/simulate"
)

// score is how one replicate's interval did. For a target of many rows each is their average,
// but a band misses if it misses anywhere.
type score [5]number

const (
	covered = iota
	below   // the truth is below the lower limit
	above
	length
	squaredError
)

func count(is bool) number {
	if is {
		return 1
	}
	return 0
}

// errUndefined fails one replicate. Any other error of scoring is the study file's.
var errUndefined = errors.New("the fit left the target undefined")

func (t target) score(r *host.Result, sample simulate.Sample, heldOut float64) (s score, err error) {
	table, ok := r.Table(t.table)
	if probability := table.Numbers("probability"); t.table == "models" && probability != nil {
		own, undefined := 0.0, number(math.NaN())
		for _, i := range t.rows(table) {
			own += probability[i]
		}
		return score{count(own == slices.Max(probability)), undefined, undefined, undefined, number((1 - own) * (1 - own))}, nil
	}
	if p := table.Numbers("p_value"); p != nil {
		undefined := number(math.NaN())
		return score{count(slices.Min(p) > 1-r.Settings.Level+1e-12), undefined, undefined, undefined, undefined}, nil
	}
	lower, upper := table.Numbers(limitColumns[t.limits][0]), table.Numbers(limitColumns[t.limits][1])
	if !ok || lower == nil || upper == nil {
		return s, fmt.Errorf("the fit has no table %s with such limits", t.table)
	}
	rows := t.rows(table)
	if len(rows) == 0 {
		return s, fmt.Errorf("table %s has no such row; its names are %q", t.table, slices.Compact(slices.Clone(table.Texts("name"))))
	}
	truths, err := t.truths(r, table, rows, sample, heldOut)
	if err != nil {
		return s, err
	}
	share := func(is bool) number { return count(is) / number(len(rows)) }
	for k, i := range rows {
		miss := table.Numbers("estimate")[i] - truths[k]
		if math.IsNaN(miss) && !math.IsInf(upper[i]-lower[i], 1) { // such limits may leave no estimate
			return s, errUndefined
		}
		s[below], s[above] = s[below]+share(truths[k] < lower[i]), s[above]+share(truths[k] > upper[i])
		s[length] += number(upper[i]-lower[i]) / number(len(rows))
		s[squaredError] += number(miss*miss) / number(len(rows))
	}
	if s[covered] = 1 - s[below] - s[above]; t.limits == "band" {
		s[below], s[above] = number(math.Ceil(float64(min(s[below], 1)))), number(math.Ceil(float64(min(s[above], 1))))
		s[covered] = 1 - max(s[below], s[above])
	}
	if undefined := number(math.NaN()); slices.ContainsFunc(rows, func(i int) bool { return math.IsNaN(lower[i]) || math.IsNaN(upper[i]) }) {
		s[covered], s[below], s[above] = undefined, undefined, undefined // the model gives estimates alone
	}
	return s, nil
}

func (t target) rows(table host.Table) (rows []int) {
	for i := range table.Len() {
		matches := true
		for name, want := range t.texts {
			matches = matches && table.Texts(name) != nil && table.Texts(name)[i] == want
		}
		for name, want := range t.numbers {
			matches = matches && table.Numbers(name) != nil && table.Numbers(name)[i] == want
		}
		if matches {
			rows = append(rows, i)
		}
	}
	return rows
}

// truths evaluates the truth with a row's keys, and with the inputs of its own row of the data,
// which for a prediction is the one held out, or else of the first.
func (t target) truths(r *host.Result, table host.Table, rows []int, sample simulate.Sample, heldOut float64) (truths []float64, err error) {
	if t.truth == "" {
		return slices.Repeat([]float64{heldOut}, len(rows)), nil
	}
	var program *calc.Program
	scope := calc.Statistical(core.Seed{}.Rand())
	for _, i := range rows {
		row := 0
		if own := table.Numbers("row"); t.table == "prediction" || own != nil && r.Settings.New != nil {
			row = sample.Inputs[0].Len() - 1
		} else if own != nil {
			row = min(int(own[i]), sample.Inputs[0].Len()) - 1
		}
		for _, column := range sample.Inputs {
			if column.Numbers != nil {
				scope[column.Name] = column.Numbers[row]
			}
		}
		for _, key := range table.Columns[:table.Keys] {
			if key.Numbers != nil {
				scope[key.Name] = key.Numbers[i]
			}
		}
		if program == nil {
			if program, err = calc.Compile(t.truth, scope); err != nil {
				return nil, fmt.Errorf("truth %s: %w", t.truth, err)
			}
		}
		value, err := program.Run(scope)
		truth, isNumber := value.(float64)
		if !isNumber || math.IsNaN(truth) {
			return nil, errors.Join(fmt.Errorf("truth %s is not a number", t.truth), err)
		}
		truths = append(truths, truth)
	}
	return truths, nil
}
