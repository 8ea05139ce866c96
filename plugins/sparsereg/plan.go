package sparsereg

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
)

const (
	// Every coefficient is reported if there are few. Of more, those are left out whose
	// probability is too small to move a limit from 0.
	fewPredictors = 20

	mostListed = 1000 // models
)

// Plan implements [core.Solver].
func (d *design) Plan(ctx context.Context, request core.Request) (core.Plan, error) {
	if request.Predict && d.fresh == 0 {
		return core.Plan{}, core.Refuse("--predict needs the predictors of the new rows; give them with --new FILE")
	}
	s, models, err := d.candidates(ctx)
	if err != nil {
		return core.Plan{}, err
	}
	g := &gibbs{search: s, models: models, places: map[int]int{}}
	var labels []string
	probability, inclusion := make([]float64, len(models)), make([]float64, len(d.predictors))
	for i, m := range models {
		probability[i] = math.Exp(m.log - models[0].log)
	}
	floats.Scale(1/floats.Sum(probability), probability)
	for i, m := range models {
		f, _ := s.factorise(m.terms) // a model that was recorded has a factor
		if g.factors = append(g.factors, f); i < mostListed {
			labels = append(labels, s.label(m.terms))
		}
		for _, j := range m.terms {
			inclusion[s.screened[j]] = min(inclusion[s.screened[j]]+probability[i], 1)
		}
	}
	g.through = floats.CumSum(make([]float64, len(models)), probability)

	names := []string{"intercept"}
	for j, c := range d.predictors {
		if inclusion[j] >= (1-request.Level)/2 || len(inclusion) <= fewPredictors {
			g.places[j], names = len(names), append(names, c.name)
		}
	}
	g.sdPlace = len(names)
	plan := core.Plan{Method: "direct", Gibbs: g, Warnings: s.cautions(probability[0]), Tables: []core.Table{
		{Name: "parameters", Title: "Coefficients, averaged over the models", Key: core.Column{Name: "name", Texts: append(names, "sd")}, Shape: core.Point},
		d.inclusionTable(inclusion),
		probabilities("models", "The likeliest models", labels, probability[:len(labels)]),
	}}
	if request.Predict {
		rows := floats.CumSum(make([]float64, d.fresh), slices.Repeat([]float64{1}, d.fresh))
		plan.Tables = append(plan.Tables, core.Table{Name: "prediction", Title: "A new observation", Key: core.Column{Name: "row", Numbers: rows}, Shape: core.Point})
	}
	g.width = plan.Width()
	return plan, nil
}

func probabilities(name, title string, names []string, values []float64) core.Table {
	return core.Table{Name: name, Title: title, Key: core.Column{Name: "name", Texts: names}, Known: []core.Column{{Name: "probability", Numbers: values}}}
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
	var columns []int
	for _, j := range terms {
		columns = append(columns, s.screened[j])
	}
	names := []string{}
	for _, j := range slices.Sorted(slices.Values(columns)) {
		names = append(names, s.predictors[j].name)
	}
	return cmp.Or(strings.Join(names, " + "), "(none)")
}

func (s *search) cautions(bestProbability float64) []string {
	switch size := len(s.best.terms); {
	case size >= s.mostTerms() && size < len(s.predictors):
		return []string{"the best model is as large as these rows allow, so the truth may not be sparse, or the fit is to noise; the limits may be wrong. Try --set gamma=2"}
	case bestProbability < 0.01:
		return []string{"no model has a probability of 1%, so the search may have missed likely ones; the probabilities are among those that it found. --set gamma=2 favours smaller models"}
	}
	return nil
}

// gibbs makes independent draws: a model, then σ, then β, by equations (8) to (10) of the paper.
type gibbs struct {
	*search
	models  []*model
	factors []factor
	through []float64 // the models' cumulative probabilities

	places         map[int]int // of the reported predictors in a draw
	sdPlace, width int
}

func (g *gibbs) Start(_ context.Context, seed core.Seed, _ int) (core.Chain, error) {
	return &chain{gibbs: g, rng: seed.Rand(), future: seed.Derive("prediction").Rand()}, nil
}

type chain struct {
	*gibbs
	rng, future *rand.Rand
	beta        []float64
}

func (c *chain) Advance(ctx context.Context, thin int, dst []float64) error {
	for draw := range slices.Chunk(dst, c.width) {
		for range thin {
			c.draw(draw)
		}
	}
	return core.Working(ctx)
}

func (c *chain) draw(dst []float64) {
	i, _ := slices.BinarySearch(c.through, c.rng.Float64()*c.through[len(c.through)-1])
	m, f := c.models[i], c.factors[i]
	sigma := math.Sqrt(m.rss / variate.ChiSquared(c.rng, c.freedom(len(m.terms))))
	c.beta = append(c.beta[:0], f.effects...)
	for k := range c.beta {
		c.beta[k] += sigma * c.rng.NormFloat64()
	}
	f.backward(c.beta)

	clear(dst)
	sigma *= c.y.length
	level, predictions := c.y.centre+sigma*c.rng.NormFloat64()/math.Sqrt(c.units), dst[c.sdPlace+1:]
	dst[0], dst[c.sdPlace] = level, sigma
	for row := range predictions {
		predictions[row] = level + sigma*c.future.NormFloat64()
	}
	for k, j := range m.terms {
		x := c.predictors[c.screened[j]]
		beta := c.beta[k] * c.y.length / x.length
		if place, reported := c.places[c.screened[j]]; reported {
			dst[place] = beta
		}
		dst[0] -= beta * x.centre
		for row := range predictions {
			predictions[row] += beta * (x.values[len(c.freq)+row] - x.centre)
		}
	}
}
