package main_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/fidhost/fidhost/cmd/internal/builtin"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/table"
)

// subject is a model with some data. Its chains have a fixed length, so every question gets the same draws.
type subject struct {
	model, csv, by string // the model's example, if csv is empty
	options        map[string]string
	at             []float64 // nil for points that suit the data
}

// lateEvent has a plateau that ends at its last event, which widens the limits there and not before.
const lateEvent = "left,right,freq\n0,4,2\n2,6,1\n5,9,2\n8,12,2\n11,15,2\n14,19,2\n18,23,2\n22,28,2\n27,33,2\n30,41,1\n" +
	"10,Inf,1\n13,Inf,1\n16,Inf,1\n20,Inf,2\n24,Inf,3\n29,Inf,3\n34,Inf,4\n36,Inf,8\n"

// subjects returns every model's example, and then the ways of fitting that those leave out.
func subjects() map[string]subject {
	all := map[string]subject{
		"a plateau":       {model: "intervalcensor", csv: lateEvent, at: []float64{25, 35, 40}},
		"restricted mean": {model: "intervalcensor", csv: "left,right,freq\n0,6,58\n6,12,25\n12,24,12\n24,Inf,5\n", options: map[string]string{"horizon": "24"}},
		"two curves":      {model: "intervalcensor", csv: "left,right,freq,arm\n0,6,9,a\n6,12,5,a\n12,Inf,4,a\n0,8,4,b\n3,9,6,b\n9,Inf,7,b\n", by: "arm"},
		"one proportion":  {model: "binomial", csv: "successes,trials\n2,20\n", options: map[string]string{"mixing": "none"}},
	}
	for name := range builtin.Models {
		all[name] = subject{model: name}
	}
	return all
}

func readTable(t *testing.T, csv string) *table.Table {
	t.Helper()
	data, err := table.Read(strings.NewReader(csv), "data.csv", table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// fit returns nil if the model refuses the question.
func (s subject) fit(t *testing.T, changes ...func(*host.Settings)) *host.Result {
	t.Helper()
	settings, data := host.Defaults(), (*table.Table)(nil)
	if settings.Draws, settings.Chains, settings.Options, settings.By = 200, 2, s.options, s.by; s.csv != "" {
		data = readTable(t, s.csv)
	}
	for _, change := range changes {
		change(&settings)
	}
	r, err := host.Fit(t.Context(), builtin.Models[s.model], data, settings)
	if _, refused := errors.AsType[*core.InputError](err); err != nil && (!refused || changes == nil) {
		t.Fatal(err)
	}
	return r
}

// pointwise returns every estimate and limit of a result, by its table, keys and column.
func pointwise(r *host.Result) map[string]float64 {
	values := map[string]float64{}
	for _, t := range r.Tables {
		for _, c := range t.Columns[t.Keys:] {
			if side, _, _ := strings.Cut(c.Name, "_"); side != "estimate" && side != "lower" && side != "upper" {
				continue
			}
			for i, x := range c.Numbers {
				name := t.Name
				for _, key := range t.Columns[:t.Keys] {
					if key.Texts != nil {
						name += " " + key.Texts[i]
					} else if !math.IsNaN(key.Numbers[i]) {
						name += fmt.Sprintf(" %s=%v", key.Name, key.Numbers[i])
					}
				}
				values[name+" "+c.Name] = x
			}
		}
	}
	return values
}

// searchError is the most by which a limit that is searched for may depend on where the search began.
const searchError = 1e-4

func isWithinSearchError(a, b float64) bool {
	return scalar.Same(a, b) || scalar.EqualWithinAbsOrRel(a, b, searchError, searchError)
}

// agree compares what two results both report.
func agree(t *testing.T, what string, less, more *host.Result) {
	t.Helper()
	compared, among := 0, pointwise(more)
	for name, x := range pointwise(less) {
		if y, found := among[name]; found {
			if compared++; !isWithinSearchError(x, y) {
				t.Errorf("%s: %s is %v, and %v when all is asked for", what, name, x, y)
			}
		}
	}
	if compared == 0 {
		t.Errorf("%s: the results have nothing in common", what)
	}
}

// points returns some at which a model's curve is worth reporting, if it has one.
func points(r *host.Result) (at []float64) {
	for _, t := range r.Tables {
		if t.Kind == core.QuantileTable && at == nil {
			at = t.Numbers("estimate")
		} else if t.Numbers("at") != nil && t.Kind != core.DifferenceTable {
			at = t.Numbers("at")
		}
	}
	if len(at) > 3 {
		return []float64{at[1], at[len(at)/2], at[len(at)-1]}
	}
	return at
}

// parameters returns the names of those that --derive takes.
func (s subject) parameters(t *testing.T, r *host.Result) []string {
	t.Helper()
	own, _ := r.Find(core.ParameterTable)
	names := slices.Clone(own.Texts("name"))
	for len(names) > 0 && s.fit(t, func(s *host.Settings) { s.Derive = []string{"q=`" + names[0] + "`"} }) == nil {
		names = names[1:] // these have no draws, and come first
	}
	return names
}

func TestAskingForMoreChangesNothingElse(t *testing.T) {
	for name, s := range subjects() {
		t.Run(name, func(t *testing.T) {
			plain := s.fit(t)
			var all []func(*host.Settings)
			var full *host.Result
			add := func(change func(*host.Settings)) bool {
				r := s.fit(t, append(slices.Clip(all), change)...)
				if r != nil {
					all, full = append(all, change), r
				}
				return r != nil
			}
			lesser := map[string]func(*host.Settings){}
			lines := strings.SplitAfter(plain.Model.Example.CSV, "\n")
			newRows := func(n int) func(*host.Settings) {
				return func(s *host.Settings) { s.New = readTable(t, strings.Join(lines[:1+n], "")) }
			}
			oneRow := func(*host.Settings) {}
			if add(newRows(min(5, len(lines)-2))) {
				oneRow, lesser["one new row"] = newRows(1), newRows(1)
			} else if predict := func(s *host.Settings) { s.Predict = true }; add(predict) {
				lesser["a prediction"] = predict
			}
			if add(func(s *host.Settings) { s.Quantiles = []float64{0.1, 0.5, 0.8} }) {
				lesser["one quantile"] = func(s *host.Settings) { oneRow(s); s.Quantiles = []float64{0.8} }
			}
			at := s.at
			if at == nil {
				at = points(cmp.Or(full, plain))
			}
			if at != nil && add(func(s *host.Settings) { s.At = at }) {
				for _, x := range at {
					lesser[fmt.Sprint("at ", x, " alone")] = func(s *host.Settings) { oneRow(s); s.At = []float64{x} }
				}
			}
			if units := func(s *host.Settings) { s.Units = true }; add(units) {
				lesser["the units"] = units
			}
			if names := s.parameters(t, plain); len(names) > 0 {
				add(func(s *host.Settings) { s.Derive = []string{"q=2*`" + names[0] + "`"} })
			}
			add(func(s *host.Settings) {
				s.Traces, s.Detail = true, func(*host.Result) host.Detail { return host.Detail{At: points(plain), Units: true} }
			})

			agree(t, "the default", plain, full)
			for what, change := range lesser {
				agree(t, what, s.fit(t, change), full)
			}
			if full.Detailed != nil {
				agree(t, "a figure", full.Detailed, full)
			}
			agree(t, "a saved fit", s.askAgain(t, all), full)
		})
	}
}

// askAgain saves the default fit, and asks it another question.
func (s subject) askAgain(t *testing.T, changes []func(*host.Settings)) *host.Result {
	t.Helper()
	var file bytes.Buffer
	if err := s.fit(t, func(s *host.Settings) { s.KeepFit = true }).Fitted.Write(&file); err != nil {
		t.Fatal(err)
	}
	saved, err := host.ReadFitted(&file, "saved.fit")
	if err != nil {
		t.Fatal(err)
	}
	question := saved.Settings()
	for _, change := range changes {
		change(&question)
	}
	r, err := saved.Ask(t.Context(), builtin.Models[s.model], question)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAMonotoneFunctionOfAParameterHasTheImageOfItsLimits(t *testing.T) {
	opposite := strings.NewReplacer("lower", "upper", "upper", "lower")
	for name, s := range subjects() {
		t.Run(name, func(t *testing.T) {
			names := s.parameters(t, s.fit(t))
			if len(names) == 0 {
				t.Skip("it has no parameter with draws")
			}
			got := pointwise(s.fit(t, func(s *host.Settings) {
				for i, name := range names {
					s.Derive = append(s.Derive, fmt.Sprintf("same%d=`%s`", i, name), fmt.Sprintf("falling%d=-same%[1]d*same%[1]d*same%[1]d", i))
				}
			}))
			for i, name := range names {
				for _, column := range strings.Fields("estimate lower upper lower_conservative upper_conservative lower_fiducial upper_fiducial") {
					own, has := got["parameters "+name+" "+column]
					same, falling := got[fmt.Sprintf("parameters same%d %s", i, column)], got[fmt.Sprintf("parameters falling%d %s", i, opposite.Replace(column))]
					if has && (!scalar.Same(same, own) || !scalar.Same(falling, -own*own*own)) {
						t.Errorf("%s of %s is %v, of itself derived %v, and of minus its cube %v", column, name, own, same, falling)
					}
				}
			}
		})
	}
}
