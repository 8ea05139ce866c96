package sparsereg

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
)

const (
	// Every coefficient is reported if there are few. Of more, those are left out whose
	// probability is below 1 - level: their limits would be about 0.
	fewPredictors = 20

	mostListed = 1000 // models

	// With fewer rows than this times the log of the predictors, the data cannot tell one that
	// matters from the luckiest that does not.
	fewRows = 10
)

func (d *design) ask(ctx context.Context, request core.Request) (core.Plan, error) {
	if request.Predict && d.fresh == 0 {
		return core.Plan{}, core.Refuse("--predict needs the predictors of the new rows; give them with --new FILE")
	}
	method, err := request.Choose("direct")
	if err != nil {
		return core.Plan{}, err
	}
	s, err := d.search(ctx, method)
	if err != nil {
		return core.Plan{}, err
	}
	models := s.models
	var labels []string
	probability, inclusion := make([]float64, len(models)), make([]float64, len(d.predictors))
	for i, m := range models {
		probability[i] = math.Exp(m.log - models[0].log)
	}
	floats.Scale(1/floats.Sum(probability), probability)
	for i, m := range models {
		if i < mostListed {
			labels = append(labels, s.label(m.terms))
		}
		for _, j := range m.terms {
			inclusion[s.predictor[j]] = min(inclusion[s.predictor[j]]+probability[i], 1)
		}
	}
	names, reported := []string{"intercept"}, []int{}
	for j, c := range d.predictors {
		if c.wanted || inclusion[j] >= 1-request.Level || len(inclusion) <= fewPredictors {
			names, reported = append(names, c.name), append(reported, j)
		}
	}
	likeliest := probabilities("models", "The likeliest sets of predictors", labels, probability[:len(labels)])
	likeliest.Aside = true
	plan := core.Plan{Method: method, Prepare: s.sampler(probability), Tables: []core.Table{
		{
			Name: "parameters", Kind: core.ParameterTable, Title: "Coefficients, allowing for not knowing which predictors matter",
			Key: core.Column{Name: "name", Texts: append(names, "sd")}, Shape: core.Point, Reader: d.parameters(reported),
		},
		d.inclusionTable(inclusion),
		likeliest,
	}}
	plan.Notes, plan.Warnings = s.cautions(probability[0])
	if method == core.Guarded {
		plan.Tables[0].Guard = s.guard(reported, (1-request.Level)/2)
		plan.Warnings = append(plan.Warnings, s.copies(reported, probability)...)
	}
	if request.Predict {
		plan.Tables = append(plan.Tables, engine.Prediction(d.fresh, core.EachDraw(d.predict)))
	}
	return plan, nil
}

// search returns the likely models. It finds them once, and gives each caller a screen of its own to add to.
func (d *design) search(ctx context.Context, method string) (*search, error) {
	d.searching.Lock()
	defer d.searching.Unlock()
	if d.searched[method] == nil {
		s, err := d.candidates(ctx, method == core.Guarded)
		if err != nil {
			return nil, err
		}
		d.searched[method] = s
	}
	own, screen := *d.searched[method], *d.searched[method].screened
	screen.predictor, screen.x, screen.xy, screen.gram = slices.Clip(screen.predictor), slices.Clip(screen.x), slices.Clip(screen.xy), slices.Clone(screen.gram)
	for j, products := range screen.gram {
		screen.gram[j] = slices.Clip(products)
	}
	own.screened, own.explained = &screen, map[int][]int{}
	return &own, nil
}

func probabilities(name, title string, names []string, values []float64) core.Table {
	return core.Table{
		Name: name, Kind: core.ProbabilityTable, Title: title, Key: core.Column{Name: "name", Texts: names},
		Known: []core.Column{{Name: "probability", Kind: core.ProbabilityColumn, Numbers: values}},
	}
}

func (d *design) inclusionTable(inclusion []float64) core.Table {
	order, names := make([]int, len(inclusion)), make([]string, len(inclusion))
	floats.Scale(-1, inclusion)
	floats.ArgsortStable(inclusion, order)
	floats.Scale(-1, inclusion)
	for i, j := range order {
		names[i] = d.predictors[j].name
	}
	return probabilities("inclusion", "The probability that each predictor matters", names, inclusion)
}

// label names a model by its predictors, in the order of the file.
func (s *search) label(terms []int) string {
	names := []string{}
	for _, j := range slices.Sorted(slices.Values(s.predictorsOf(terms))) {
		names = append(names, s.predictors[j].name)
	}
	return cmp.Or(strings.Join(names, " + "), "(none)")
}

// cautions says what may be wrong with the search. With a fit of all the predictors, the limits do not rest on it.
func (s *search) cautions(bestProbability float64) (notes, warnings []string) {
	const scattered = "no set of predictors has a probability as high as 1%, so the search may have missed likely ones; " +
		"the probabilities are among those that it found. --set gamma=2 favours smaller models"
	switch size := len(s.best.terms); {
	case size >= s.mostTerms() && size < len(s.predictors):
		return nil, []string{"the best model is as large as these rows allow, so either many predictors matter or it has fitted noise; the limits may be wrong. Try --set gamma=2"}
	case s.whole == nil && s.units < fewRows*math.Log(float64(len(s.predictors))):
		return nil, []string{fmt.Sprintf("%.0f rows are few for choosing among %d predictors, so some may seem to matter by chance, and the limits miss more often "+
			"than their level says; add rows, or leave out predictors with --set predictors=...", s.units, len(s.predictors))}
	case bestProbability >= 0.01:
		return nil, nil
	case s.whole != nil:
		return []string{scattered}, nil
	}
	return nil, []string{scattered}
}
