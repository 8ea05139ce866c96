package host

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// Candidate is a model to compare, with options of its own.
type Candidate struct {
	Label   string // its name in the result
	Name    string // of its plugin
	Options map[string]string
	Model   core.Model
}

// ParseCandidate reads NAME, or NAME:KEY=VALUE:KEY=VALUE. The caller sets Model.
func ParseCandidate(text string) (Candidate, error) {
	name, rest, _ := strings.Cut(text, ":")
	c, key := Candidate{Label: text, Name: name, Options: map[string]string{}}, ""
	for part := range strings.FieldsFuncSeq(rest, func(r rune) bool { return r == ':' }) {
		switch next, value, ok := strings.Cut(part, "="); {
		case ok && core.ValidName(next) && !strings.HasPrefix(value, "="):
			key, c.Options[next] = next, value
		case key == "":
			return c, core.Refuse("model %s: write its options as in weibull:location=0", text)
		default: // the colon of an interaction
			c.Options[key] += ":" + part
		}
	}
	return c, nil
}

// Compare gives the fiducial probabilities of models on one data set, in table models, and
// with Settings.Quantiles their average in table quantiles: Theorem 3.1 and Remark 3.1 of Hannig,
// Iyer, Lai and Lee (2016). Each model gets those of the settings' options that it has.
func Compare(ctx context.Context, candidates []Candidate, data *table.Table, settings Settings) (*Result, error) {
	switch {
	case len(candidates) < 2:
		return nil, core.Refuse("give at least two models to compare, as in --model gamma --model weibull")
	case data == nil:
		return nil, core.Refuse("give a data file on which to compare the models")
	case settings.New != nil && settings.Quantiles != nil:
		return nil, core.Refuse("quantiles are averaged over models only without covariates; leave out --new")
	case settings.By != "":
		return nil, core.Refuse("models are compared on one group; leave out --by")
	}
	var fits []*Result
	unused := maps.Clone(settings.Options)
	for i, c := range candidates {
		if slices.ContainsFunc(candidates[:i], func(other Candidate) bool { return other.Label == c.Label }) {
			return nil, core.Refuse("model %s is given twice; give each once", c.Label)
		}
		fit, err := c.fit(ctx, data, settings, unused)
		if err != nil {
			return nil, fmt.Errorf("model %s: %w", c.Label, err)
		}
		if fits = append(fits, fit); !sameValues(fit, fits[0]) {
			return nil, core.Refuse("model %s cannot be compared with %s, since they do not read the same exact values or use the same norm; "+
				"fit each alone and read its notes", c.Label, candidates[0].Label)
		}
	}
	for key := range unused {
		return nil, core.Refuse("--set %s: none of the models has that option", key)
	}
	return combine(candidates, fits, settings)
}

func (c Candidate) fit(ctx context.Context, data *table.Table, settings Settings, unused map[string]string) (*Result, error) {
	description, err := c.Model.Describe(ctx)
	if err != nil {
		return nil, err
	}
	options := map[string]string{}
	for _, option := range description.Options {
		if value, given := settings.Options[option.Name]; given {
			options[option.Name] = value
			delete(unused, option.Name)
		}
	}
	maps.Copy(options, c.Options)
	settings.Detail, settings.KeepFit = nil, false
	settings.Options, settings.evidence, settings.Traces, settings.Table, settings.Units = options, true, true, "", false
	settings.Seed = core.Seed{settings.Seed}.Derive(c.Label)[0]
	return Fit(ctx, c.Model, data, settings)
}

// sameValues reports whether two likelihoods are densities of the same numbers.
func sameValues(a, b *Result) bool {
	x, y := a.evidence, b.evidence
	return x.Exact == y.Exact && x.Centre == y.Centre && scalar.EqualWithinRel(x.Spread, y.Spread, 1e-9) &&
		a.Data.Units == b.Data.Units && a.Options.Norm() == b.Options.Norm()
}

func combine(candidates []Candidate, fits []*Result, settings Settings) (*Result, error) {
	r := &Result{
		Method: "importance", Settings: settings.resolved(), Data: fits[0].Data, Notes: slices.Clone(fits[0].readNotes),
		Model: core.Description{
			Name: "compare", Version: core.Version, Summary: "fiducial probabilities of models",
			Details:  "Each model's probability is in proportion to the integral of its likelihood times its Jacobian, with a penalty for each parameter.",
			Citation: "Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Theorem 3.1.",
		},
	}
	var labels []string
	var errors []float64
	for i, fit := range fits {
		label, e := candidates[i].Label, fit.evidence
		labels, errors = append(labels, label), append(errors, e.Error)
		if e.Log-e.Log != 0 {
			return nil, fmt.Errorf("model %s has no finite evidence", label)
		}
		if e.Error > 0.05 {
			r.warn("the evidence of %s is known only to about %.0f%%, so its probability is rough", label, 100*e.Error)
		}
		for _, warning := range fit.Warnings {
			r.warn("%s: %s", label, warning)
		}
		if m := fit.Sampling; m != nil && settings.Quantiles != nil && (r.Sampling == nil || r.Sampling.Converged && (!m.Converged || m.ESS < r.Sampling.ESS)) {
			r.Sampling = m
		}
	}
	logs := r.logWeights(fits)
	total, best := floats.LogSumExp(logs), floats.Max(logs)
	probability, factor := make([]float64, len(logs)), make([]float64, len(logs))
	for i, log := range logs {
		probability[i], factor[i] = math.Exp(log-total), math.Exp(log-best)
	}
	r.Tables = []Table{{
		Name: "models", Kind: core.ProbabilityTable, Title: "Each model's probability, and its fiducial factor against the best", Keys: 1,
		Columns: []core.Column{
			{Name: "name", Texts: labels}, {Name: "probability", Kind: core.ProbabilityColumn, Numbers: probability}, {Name: "factor", Numbers: factor},
			{Name: "log_evidence", Numbers: logs}, {Name: "log_error", Numbers: errors},
		},
	}}
	if settings.Quantiles != nil {
		r.Tables = append(r.Tables, averagedQuantiles(fits, probability, r.Settings))
	}
	if r.Tables = slices.DeleteFunc(r.Tables, func(t Table) bool { return t.Name != cmp.Or(settings.Table, t.Name) }); len(r.Tables) == 0 {
		return nil, core.Refuse("--table %s: a comparison has only models, and with --quantile, quantiles", settings.Table)
	}
	return r, nil
}

// averagedQuantiles pools the models' draws, each model's with its probability as their weight.
func averagedQuantiles(fits []*Result, probability []float64, s Settings) Table {
	columns := []core.Column{{Name: "p", Heading: "quantile", Numbers: s.Quantiles}, {Name: "estimate"}, {Name: "lower"}, {Name: "upper"}}
	for _, p := range s.Quantiles {
		var draws, weights []float64
		for i, fit := range fits {
			t, _ := fit.Find(core.QuantileTable)
			own := fit.Draws.of(quantity{table: t.Name, key: fmt.Sprint(p)})
			draws, weights = append(draws, own...), append(weights, slices.Repeat([]float64{probability[i] / float64(len(own))}, len(own))...)
		}
		stat.SortWeighted(draws, weights)
		floats.CumSum(weights, weights) // which may end just short of 1
		for j, share := range []float64{0.5, s.tail(), 1 - s.tail()} {
			columns[j+1].Numbers = append(columns[j+1].Numbers, draws[min(sort.SearchFloat64s(weights, share), len(draws)-1)])
		}
	}
	return Table{Name: "quantiles", Kind: core.QuantileTable, Title: "Quantiles: the value that the given share lie below, averaged over the models", Keys: 1, Columns: columns}
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
