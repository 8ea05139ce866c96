package host

import (
	"context"
	"fmt"
	"math"

	"golang.org/x/sync/errgroup"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/profile"
)

const parametersTable = "parameters"

// solve makes the part's plan. The host guards a deconvolution itself, from the model's log pmf,
// so every model of counts has that method, in whatever language and however long ago it was built.
func (p *part) solve(ctx context.Context, solver core.Solver, counts *core.Counts, request core.Request) (err error) {
	asked, guards := request.Method, counts != nil && request.Guards()
	if guards {
		request.Method = ""
	}
	if p.plan, err = solver.Plan(ctx, request); err != nil || counts == nil || p.plan.Method != engine.Staircase {
		return err
	}
	if guards {
		p.plan.Method, p.counts = core.Guarded, counts
	} else if asked != "" && asked != engine.Staircase {
		return core.Refuse("--method %s: this fit's methods are: %s, %s", asked, core.Guarded, engine.Staircase)
	}
	return nil
}

// likelihoodLimits are those of a deconvolution. Each quantity has a list of limits: at the shares
// of the cut if groups are compared, and last at the whole of it.
type likelihoodLimits struct {
	byTable map[string][][]profile.Limits
	band    [][]profile.Limits
	moments profile.Moments
}

// profile finds the likelihood limits of every guarded deconvolution, for the tables that are reported.
func (f *fitting) profile(ctx context.Context) error {
	for i := range f.parts {
		if p := &f.parts[i]; p.counts != nil && f.Settings.Table != "units" {
			if err := f.profilePart(ctx, p); err != nil {
				return f.locate(ctx, fmt.Errorf("%s%w", prefix(p.Label), err), p.Rows, p.Rows)
			}
		}
	}
	return nil
}

func (f *fitting) profilePart(ctx context.Context, p *part) error {
	likelihood, err := profile.New(ctx, p.counts)
	if err != nil {
		return err
	}
	compared := f.hasDifferences() && f.reports(differencesTable)
	cuts, bandCuts := []float64{profile.Cut(f.Settings.tail())}, []float64{likelihood.BandCut(f.Settings.Level)}
	if compared {
		cuts, bandCuts = profile.Shares(cuts[0]), profile.Shares(bandCuts[0])
	}

	found := &p.likelihood
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(f.Settings.Threads)
	if compared || f.reports(parametersTable) {
		group.Go(func() (err error) {
			found.moments, err = likelihood.Moments(ctx, cuts)
			return err
		})
	}
	each := func(keys, cuts []float64, find func(context.Context, float64, []float64) ([]profile.Limits, error)) [][]profile.Limits {
		limits := make([][]profile.Limits, len(keys))
		for i, key := range keys {
			group.Go(func() (err error) {
				limits[i], err = find(ctx, key, cuts)
				return err
			})
		}
		return limits
	}
	found.byTable = map[string][][]profile.Limits{}
	for _, t := range p.plan.Tables {
		switch {
		case !compared && !f.reports(t.Name):
		case t.Key.Name == "at":
			found.byTable[t.Name], found.band = each(t.Key.Numbers, cuts, likelihood.CDF), each(t.Key.Numbers, bandCuts, likelihood.CDF)
		case t.Key.Name == "p":
			found.byTable[t.Name] = each(t.Key.Numbers, cuts, likelihood.Quantile)
		}
	}
	return group.Wait()
}

func whole(shares []profile.Limits) profile.Limits { return shares[len(shares)-1] }

// moments returns the table of the mean and the standard deviation of θ.
func (f *fitting) moments(p part) Table {
	m, name := p.likelihood.moments, p.counts.Parameter
	if m.Heavy {
		f.warn("%sa few units lie far beyond the rest, so the mean and sd of %s hang on them, and their limits may fall short; --quantile is safer", prefix(p.Label), name)
	}
	if math.IsInf(whole(m.SD.Limits).Upper, 1) {
		f.Notes = append(f.Notes, fmt.Sprintf("%ssome counts are as extreme as any can be, so the data do not bound the mean and sd of %s on that side", prefix(p.Label), name))
	}
	return Table{
		Name: parametersTable, Title: fmt.Sprintf("Mean and standard deviation of the units' %s", name), Keys: 1, Axes: [2]string{1: name},
		Columns: f.momentColumns([]float64{m.Mean.Estimate, m.SD.Estimate}, whole(m.Mean.Limits), whole(m.SD.Limits)),
	}
}

func (f *fitting) momentDifferences(group, versus part) []core.Column {
	a, b := group.likelihood.moments, versus.likelihood.moments
	return f.momentColumns([]float64{a.Mean.Estimate - b.Mean.Estimate, a.SD.Estimate - b.SD.Estimate},
		profile.Difference(a.Mean.Limits, b.Mean.Limits), profile.Difference(a.SD.Limits, b.SD.Limits))
}

func (f *fitting) momentColumns(estimates []float64, mean, sd profile.Limits) []core.Column {
	columns := []core.Column{
		{Name: "name", Texts: []string{"mean", "sd"}}, {Name: "estimate", Numbers: estimates},
		{Name: "lower", Numbers: []float64{mean.Lower, sd.Lower}}, {Name: "upper", Numbers: []float64{mean.Upper, sd.Upper}},
	}
	for i, estimate := range estimates {
		if lower, upper := columns[2].Numbers, columns[3].Numbers; !math.IsNaN(estimate) { // as a difference of infinities is
			lower[i], upper[i] = min(lower[i], estimate), max(upper[i], estimate)
		}
	}
	f.openOtherSide(columns, core.Table{}, 0)
	return columns
}
