package mnm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
	"github.com/fidhost/fidhost/plugins/mnm/internal/classic"
	"github.com/fidhost/fidhost/plugins/mnm/internal/mixing"
)

// mostNewton is the most means that are moved one by one, at O(n³) a step. Beyond it the
// quantiles of the best G stand for them, since the two kinds then nearly agree.
const mostNewton = 200

// classicKind solves for means that are fixed numbers.
type classicKind struct{ *sample }

func (k classicKind) notes() []string {
	notes := []string{"the classic kind has no limits, since none can be computed reliably for it; leave out kind=classic to get them"}
	if k.all.units() > mostNewton {
		notes = append(notes, fmt.Sprintf("with more than %d values, the set of means is not searched for, but read off the distribution that kind=empirical-bayes fits", mostNewton))
	}
	return notes
}

func (k classicKind) ask(ctx context.Context, request core.Request) (core.Plan, error) {
	p := newPool(k.all, mixing.Margin)
	plan := core.Plan{Method: published, Notes: k.scoreNotes(), Warnings: p.cautions(k.all, true)}
	var estimates []float64
	b, fits, simulation := math.NaN(), math.NaN(), 0.0
	if p != nil {
		var means []float64
		var err error
		if means, b, err = p.fixedMeans(ctx); err != nil {
			return plan, err
		}
		if request.Options.Texts["estimator"] != "full" {
			estimates = classic.Partial(p.values, means)
		} else if estimates, simulation, err = p.fullMeans(ctx, request.Seed, means); err != nil {
			return plan, err
		}
		null := p.null(request.Seed, 0.95)
		fits, plan.Warnings = null.Plausibility(p.fit.B), append(plan.Warnings, p.misfit(null)...)
	}
	none := slices.Repeat([]float64{math.NaN()}, len(k.all.values))
	plan.Tables = []core.Table{
		k.unitsTable(k.jamesStein(), k.column("estimate", p.spread(k.all, estimates, 0)), k.column("lower", none), k.column("upper", none)),
		checksTable(
			mixtureFits(fits),
			check{"least_b", b, "minus the log likelihood of the best means that were found"},
			check{"simulation_error", simulation, "of an estimate, in standard errors"},
		),
	}
	return plan, nil
}

// fixedMeans returns the most plausible set of means that it finds, and their B.
func (p *pool) fixedMeans(ctx context.Context) ([]float64, float64, error) {
	n := p.units()
	quantiles := make([]float64, n)
	for i := range quantiles {
		quantiles[i] = stat.Quantile((float64(i)+0.5)/float64(n), stat.Empirical, p.fit.Means, p.fit.Mass)
	}
	if n <= mostNewton {
		return classic.Fit(ctx, p.terms, p.expanded(), quantiles)
	}
	atoms := tally(quantiles, slices.Repeat([]float64{1 / float64(n)}, n))
	return quantiles, boundary.Mixture(p.terms, atoms.values, atoms.freq), nil
}

// fullMeans returns each score's mean under (4.9), and the Monte Carlo error.
func (p *pool) fullMeans(ctx context.Context, seed core.Seed, means []float64) (estimates []float64, simulation float64, err error) {
	var each []float64
	if n := len(means); n <= classic.MostExact {
		each = classic.Exact(p.expanded(), means)
	} else if each, simulation, err = classic.Sampled(ctx, seed.Derive("matchings").Rand(), p.expanded(), means, min(max(50_000_000/n, 100), 100_000)); err != nil {
		return nil, 0, err
	}
	for _, freq := range p.freq {
		estimates, each = append(estimates, stat.Mean(each[:int(freq)], nil)), each[int(freq):]
	}
	return estimates, simulation, nil
}

// expanded returns a score for each unit.
func (s scores) expanded() []float64 {
	var values []float64
	for j, value := range s.values {
		values = append(values, slices.Repeat([]float64{value}, int(s.freq[j]))...)
	}
	return values
}
