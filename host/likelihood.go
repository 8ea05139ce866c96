package host

import (
	"context"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/input"
)

const parametersTable = "parameters"

// likelihoodMethod is the deconvolution that has the likelihood limits and a smooth estimate, and no draws.
const likelihoodMethod = "likelihood"

// isLarge reports whether a deconvolution of some merged groups is left to [likelihoodMethod] by
// default. The sampler's cost grows with both the rows and the units, and adds up over the groups.
func isLarge(groups []input.Group) bool {
	units, many := 0.0, false
	for _, g := range groups {
		units, many = units+g.Units, many || g.Units > 1000 && len(g.Freq) > 100
	}
	return many && units > 5000
}

// solve makes the part's plan. The host guards a deconvolution itself, from the model's log pmf,
// so every model of counts has those methods, in whatever language and however long ago it was built.
func (p *part) solve(ctx context.Context, solver core.Solver, large bool) (err error) {
	counts, request := p.problem.Counts, p.request
	asked, method := request.Method, ""
	switch {
	case counts == nil:
	case asked == likelihoodMethod && !counts.Common, asked == "" && large && request.Guards():
		request.Method, method = "", likelihoodMethod
	case request.Guards():
		request.Method, method = "", core.Guarded
	}
	if p.plan, err = solver.Plan(ctx, request); err != nil || counts == nil || p.plan.Method != engine.Staircase {
		return err
	}
	if method != "" {
		p.plan.Method, p.counts = method, counts
	} else if asked != "" && asked != engine.Staircase {
		return core.Refuse("--method %s: this fit's methods are: %s, %s, %s", asked, core.Guarded, likelihoodMethod, engine.Staircase)
	}
	return nil
}

// isUnsampled reports whether the fit is a deconvolution with no draws.
func (f *fitting) isUnsampled() bool { return f.Method == likelihoodMethod && f.parts[0].counts != nil }

// likelihoodLimits are those of a deconvolution. Each quantity has a list of limits: at the shares
// of the cut if groups are compared, and last at the whole of it.
type likelihoodLimits struct {
	*profile.Profile
	byKey   map[string]map[float64]*keyLimits // by the name of a table's key, and its value
	moments profile.Moments

	// Only for the method likelihood.
	estimate *profile.Estimate
	units    []profile.Unit
}

type keyLimits struct{ pointwise, band []profile.Limits }

// of returns the limits of a table's quantities, or nil.
func (l likelihoodLimits) of(key core.Column) (pointwise, band [][]profile.Limits) {
	for _, value := range key.Numbers {
		if found := l.byKey[key.Name][value]; found != nil {
			if pointwise = append(pointwise, found.pointwise); found.band != nil {
				band = append(band, found.band)
			}
		}
	}
	return pointwise, band
}

// profile finds the likelihood limits of every deconvolution that has them, for the tables that are reported.
func (f *fitting) profile(ctx context.Context) error {
	for i := range f.parts {
		if p := &f.parts[i]; p.counts != nil && (f.Settings.Table != "units" || f.isUnsampled()) {
			if err := f.profilePart(ctx, p); err != nil {
				return f.locate(ctx, fmt.Errorf("%s%w", prefix(p.Label), err), p.Rows)
			}
		}
	}
	return nil
}

// profilePart finds those limits that the part does not have yet.
func (f *fitting) profilePart(ctx context.Context, p *part) (err error) {
	l := &p.likelihood
	if l.Profile == nil {
		if l.Profile, err = profile.New(ctx, p.counts, f.Settings.Threads); err != nil {
			return err
		}
		l.byKey = map[string]map[float64]*keyLimits{"at": {}, "p": {}}
	}
	compared := f.hasDifferences() && f.reports(differencesTable)
	cuts, bandCuts := []float64{profile.Cut(f.Settings.tail())}, []float64{l.BandCut(f.Settings.Level)}
	if compared {
		cuts, bandCuts = profile.Shares(cuts[0]), profile.Shares(bandCuts[0])
	}

	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(f.Settings.Threads)
	if f.isUnsampled() {
		group.Go(func() error { return f.estimate(ctx, l) })
	}
	if (compared || f.reports(parametersTable)) && l.moments.Mean.Limits == nil {
		group.Go(func() (err error) {
			l.moments, err = l.Moments(ctx, cuts)
			return err
		})
	}
	for _, t := range p.plan.Tables {
		for _, value := range t.Key.Numbers {
			known := l.byKey[t.Key.Name]
			if known == nil || known[value] != nil || !compared && !f.reports(t.Name) {
				continue
			}
			found := new(keyLimits)
			known[value] = found
			group.Go(func() (err error) {
				if t.Key.Name == "p" {
					found.pointwise, err = l.Quantile(ctx, value, cuts)
					return err
				}
				both, err := l.CDF(ctx, value, slices.Concat(cuts, bandCuts))
				found.pointwise, found.band = both[:len(cuts)], both[len(cuts):]
				return err
			})
		}
	}
	return group.Wait()
}

func whole(shares []profile.Limits) profile.Limits { return shares[len(shares)-1] }

// moments returns the table of the mean and the standard deviation of θ.
func (f *fitting) moments(p part) Table {
	m, name := p.likelihood.moments, p.counts.Parameter
	if m.Heavy {
		f.warn("%sa few units lie far beyond the rest, so the mean and sd of %s depend on them, and their limits may be too narrow; the median, from --quantile 0.5, is safer", prefix(p.Label), name)
	}
	if math.IsInf(whole(m.SD.Limits).Upper, 1) {
		f.Notes = append(f.Notes, fmt.Sprintf("%ssome counts are the lowest or highest that could be recorded, so the data do not bound the mean and sd of %s on that side", prefix(p.Label), name))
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
