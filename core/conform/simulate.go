package conform

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/agree"
	"github.com/fidhost/fidhost/core/special"
)

// simulate binds data made at the example's truth, in its design repeated some times.
func (s *subject) simulate(ctx context.Context, times int, seed core.Seed) (core.Problem, error) {
	equation, ok := s.model.(core.Equation)
	truth := s.description.Example.Truth
	if !ok || s.description.Inputs == nil || truth == nil {
		return core.Problem{}, errSkip
	}
	in := core.Inputs{Options: s.options, Seed: seed}
	in.Freq = slices.Repeat([]float64{1}, times*len(s.data.Freq))
	for _, c := range s.data.Columns {
		if c.Role != "" || slices.ContainsFunc(s.description.Inputs, func(r core.Role) bool { return r.Name == c.Name }) {
			c.Numbers, c.Texts = repeat(c.Numbers, times), repeat(c.Texts, times)
			in.Columns = append(in.Columns, c)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(truth)) {
		in.Columns = append(in.Columns, cast(core.Column{Name: name, Numbers: slices.Repeat([]float64{truth[name]}, len(in.Freq))}, s.description.Inputs, s.options))
	}
	columns, err := equation.Generate(ctx, in)
	if err != nil {
		return core.Problem{}, err
	}
	if len(columns) == 0 {
		return core.Problem{}, errors.New("the equation made no column")
	}
	data := core.Data{Freq: slices.Repeat([]float64{1}, columns[0].Len())}
	for _, c := range columns {
		data.Columns = append(data.Columns, cast(c, rolesOf(s.description), s.options))
	}
	return s.model.Bind(ctx, data, s.options)
}

func repeat[T any](values []T, times int) []T {
	if values == nil {
		return nil
	}
	return slices.Repeat(values, times)
}

// covers fits simulated data, and reports for each parameter whether its interval holds the truth.
func (s *subject) covers(ctx context.Context, times int, level float64, seed core.Seed) (map[string]bool, error) {
	const warmup, sweeps = 100, 600
	problem, err := s.simulate(ctx, times, seed)
	if err != nil {
		return nil, err
	}
	if problem.Release != nil {
		defer problem.Release(ctx)
	}
	plan, draws, err := s.sample(ctx, problem, level, seed, warmup+sweeps)
	if err != nil {
		return nil, err
	}
	covered, first := map[string]bool{}, 0
	for _, t := range plan.Tables {
		for i, name := range t.Key.Texts {
			truth, ok := s.description.Example.Truth[name]
			if !ok {
				truth, ok = s.description.Example.Truth["beta_"+name]
			}
			if known := (core.Data{Columns: t.Known}); ok && known.Numbers("lower") != nil {
				covered[name] = known.Numbers("lower")[i] <= truth && truth <= known.Numbers("upper")[i]
			} else if ok && t.Shape != core.Finished {
				values := agree.Column(draws[warmup*plan.Width():], plan.Width(), first+i*t.Shape.Width()+t.Shape.Width()/2)
				slices.Sort(values)
				tail := int((1 - level) / 2 * sweeps)
				covered[name] = values[tail] <= truth && truth <= values[sweeps-1-tail]
			}
		}
		first += t.Width()
	}
	if len(covered) == 0 {
		return nil, errSkip
	}
	return covered, nil
}

// simulatedCounts spreads each simulated count evenly over its step of G, which gives a
// uniform if the equation and G are of one distribution.
func (s *subject) simulatedCounts(ctx context.Context) error {
	const units = 5000
	if s.problem.Counts == nil {
		return errSkip
	}
	theta, known := s.description.Example.Truth[s.problem.Counts.Parameter]
	if !known {
		return errSkip
	}
	problem, err := s.simulate(ctx, max(1, units/len(s.data.Freq)), core.Seed{}.Derive("counts"))
	if err != nil {
		return err
	}
	if problem.Release != nil {
		defer problem.Release(ctx)
	}
	var batch core.Batch
	for row, x := range problem.Counts.X {
		batch.Rows, batch.X, batch.At = append(batch.Rows, row, row), append(batch.X, x-1, x), append(batch.At, theta, theta)
	}
	steps := make([]float64, len(batch.Rows))
	if err := problem.Counts.Monotone.CDF(ctx, batch, steps); err != nil {
		return err
	}
	var u []float64
	rng := core.Seed{}.Derive("steps").Rand()
	for step := range slices.Chunk(steps, 2) {
		u = append(u, step[0]+rng.Float64()*(step[1]-step[0]))
	}
	return agree.Quantiles("G at a simulated count", u, func(p float64) float64 { return p })
}

// simulated asks whether a large sample from the equation leads back to its parameters.
// If the density were of another distribution, or of other parameters, it would not.
func (s *subject) simulated(ctx context.Context) error {
	const units, tries = 1500, 3
	if s.problem.Counts != nil {
		return errSkip
	}
	hits := map[string]bool{}
	for try := range tries {
		covered, err := s.covers(ctx, max(1, units/len(s.data.Freq)), 0.99, core.Seed{}.Derive(fmt.Sprint("large ", try)))
		if err != nil {
			return err
		}
		for name, hit := range covered {
			hits[name] = hits[name] || hit
		}
		if !slices.Contains(slices.Collect(maps.Values(hits)), false) {
			return nil
		}
	}
	missed := slices.DeleteFunc(slices.Sorted(maps.Keys(hits)), func(name string) bool { return hits[name] })
	return fmt.Errorf("in %d large samples the 99%% interval of %s always missed the value that made them", tries, missed[0])
}

// coverage fails on a count of misses that an honest interval has once in ten thousand runs.
func (s *subject) coverage(ctx context.Context) error {
	const replicates, level = 100, 0.9
	if counts := s.problem.Counts; counts != nil && !counts.Common {
		return s.commonCoverage(ctx)
	}
	hits := map[string]float64{}
	for i := range replicates {
		covered, err := s.covers(ctx, 1, level, core.Seed{}.Derive(fmt.Sprint("replicate ", i)))
		if err != nil {
			return err
		}
		for name, hit := range covered {
			if hits[name] += 0; hit {
				hits[name]++
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(hits)) {
		if special.BinomialCDF(hits[name], replicates, level) < 1e-4 {
			return fmt.Errorf("the %.0f%% interval of %s held the truth in only %.0f of %d replicates", 100*level, name, hits[name], replicates)
		}
	}
	return nil
}

// commonCoverage checks a model of counts with one θ for all units, if it offers that.
// Otherwise it has no parameter to cover.
func (s *subject) commonCoverage(ctx context.Context) error {
	if _, offered := s.options.Texts[core.MixingOption().Name]; !offered {
		return errSkip
	}
	common := *s
	common.problem, common.options.Texts = core.Problem{}, maps.Clone(s.options.Texts)
	common.options.Texts[core.MixingOption().Name] = "none"
	return common.coverage(ctx)
}
