package bind

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// The host finds a deconvolution's likelihood limits itself, from the model's log pmf. So every model
// of counts has those methods, in whatever language and however long ago it was built.

// likelihoodMethod is the deconvolution that has the likelihood limits and a smooth estimate, and no draws.
const likelihoodMethod = "likelihood"

const largeNote = "this table is large, so the limits come from the likelihood alone, and the fiducial columns are empty; " +
	"--method guarded adds them, but is far slower"

// IsLarge reports whether a deconvolution of some groups is left to the likelihood by default. The
// sampler's cost grows with both the rows and the units, and adds up over the groups.
func IsLarge(groups []input.Group) bool {
	units, many := 0.0, false
	for _, g := range groups {
		units, many = units+g.Units, many || g.Units > 1000 && len(g.Freq) > 100
	}
	return many && units > 5000
}

// hostMethod returns the host's own method that a question wants of a model of counts, or nothing.
func (g *group) hostMethod(q Question) string {
	switch counts, r := g.problem.Counts, q.Request; {
	case counts == nil:
		return ""
	case r.Method == likelihoodMethod && !counts.Common, r.Method == "" && q.Large && r.Guards():
		return likelihoodMethod
	case r.Guards():
		return core.Guarded
	}
	return ""
}

// published returns the request that the model is to get, which names no method of the host's.
func (g *group) published(q Question) core.Request {
	if g.hostMethod(q) != "" {
		q.Request.Method = ""
	}
	return q.Request
}

// deconvolution keeps what has been found of one group's likelihood, since a figure asks again.
type deconvolution struct {
	counts   *core.Counts
	profile  func() (*profile.Profile, error)
	estimate func() (*profile.Estimate, error)

	moments   profile.Moments
	ofMoments search

	mutex sync.Mutex
	found map[search]Likelihood
}

// search says what limits are of.
type search struct {
	kind             core.TableKind
	key, level, tail float64
	compared         bool
}

// deconvolve turns a plan of the published deconvolution into one of the host's method. It leaves any other as it is.
func (g *group) deconvolve(ctx context.Context, p *plan, q Question, compared bool) error {
	method, counts := g.hostMethod(q), g.problem.Counts
	if counts == nil || p.Method != engine.Staircase {
		return nil
	}
	if g.counts == nil {
		g.counts = newDeconvolution(ctx, counts, q.Request.Threads)
		g.problem.Inputs = g.counts.inputs
	}
	if asked := q.Request.Method; method == "" && asked != "" && asked != engine.Staircase {
		return core.Refuse("--method %s: this fit's methods are: %s, %s, %s", asked, core.Guarded, likelihoodMethod, engine.Staircase)
	} else if method == "" {
		return nil
	}
	p.Method, p.ranked, p.tables = method, true, append(p.tables, Table{Table: core.Table{
		Name: "parameters", Kind: core.ParameterTable, Title: fmt.Sprintf("Mean and standard deviation of the units' %s", counts.Parameter),
		Key: core.Column{Name: "name", Texts: []string{"mean", "sd"}}, Axes: [2]string{1: counts.Parameter},
	}})
	if method == likelihoodMethod {
		p.Prepare = nil
	}
	return g.counts.findLimits(ctx, p, q, compared)
}

func newDeconvolution(ctx context.Context, counts *core.Counts, threads int) *deconvolution {
	d := &deconvolution{counts: counts, found: map[search]Likelihood{}}
	d.profile = sync.OnceValues(func() (*profile.Profile, error) { return profile.New(ctx, counts, threads) })
	d.estimate = sync.OnceValues(func() (*profile.Estimate, error) {
		p, err := d.profile()
		if err != nil {
			return nil, err
		}
		return p.Estimate(ctx)
	})
	return d
}

// inputs gives a simulation each unit's parameter, from the smooth estimate of their distribution.
func (d *deconvolution) inputs(_ context.Context, fit core.Estimates) ([]core.Column, error) {
	estimate, err := d.estimate()
	if err != nil {
		return nil, err
	}
	return []core.Column{fit.Drawn(d.counts.Parameter, estimate.Quantile)}, nil
}

// findLimits gives the tables that are reported their likelihood limits, on all threads.
func (d *deconvolution) findLimits(ctx context.Context, p *plan, q Question, compared bool) error {
	jobs, ctx := errgroup.WithContext(ctx)
	jobs.SetLimit(max(q.Request.Threads, 1))
	sampled := p.Method != likelihoodMethod
	for i := range slices.Backward(p.tables) { // the moments take longest
		t := &p.tables[i]
		if !sampled {
			t.Reader = nil
		}
		s := search{kind: t.Kind, level: q.Level, tail: q.Tail, compared: compared}
		switch {
		case q.NoLimits, !q.Reports(t.Name) && (!compared || t.PerRow), t.PerRow && sampled:
		case t.PerRow:
			jobs.Go(func() error { return d.setUnits(ctx, t, q.Tail) })
		case t.Kind == core.ParameterTable:
			jobs.Go(func() error { return d.setMoments(ctx, p, t, s) })
		default:
			t.Guard.Assumes = fmt.Sprintf("%s varies smoothly among the units, with no gap, edge or cluster", d.counts.Parameter)
			t.Likelihood = make([]Likelihood, t.Key.Len())
			for j, key := range t.Key.Numbers {
				jobs.Go(func() (err error) {
					s := s
					s.key = key
					if t.Likelihood[j], err = d.limits(ctx, s); err == nil && !sampled {
						err = d.setEstimate(&t.Likelihood[j], s)
					}
					return err
				})
			}
		}
	}
	return jobs.Wait()
}

// cuts returns a cut, or its shares if groups are compared.
func (s search) cuts(cut float64) []float64 {
	if s.compared {
		return profile.Shares(cut)
	}
	return []float64{cut}
}

// limits returns those of F at a point, or of its quantile at a share.
func (d *deconvolution) limits(ctx context.Context, s search) (l Likelihood, err error) {
	d.mutex.Lock()
	l, known := d.found[s]
	d.mutex.Unlock()
	p, err := d.profile()
	if known || err != nil {
		return l, err
	}
	cuts := s.cuts(profile.Cut(s.tail))
	if s.kind == core.QuantileTable {
		l.Limits, err = p.Quantile(ctx, s.key, cuts)
	} else {
		l.Limits, err = p.CDF(ctx, s.key, slices.Concat(cuts, s.cuts(p.BandCut(s.level))))
		l.Limits, l.Band = l.Limits[:len(cuts)], l.Limits[len(cuts):]
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.found[s] = l
	return l, err
}

// setEstimate gives a quantity the smooth estimate, held within its limits.
func (d *deconvolution) setEstimate(l *Likelihood, s search) error {
	estimate, err := d.estimate()
	if err != nil {
		return err
	}
	if l.Estimate = estimate.CDF(s.key); s.kind == core.QuantileTable {
		l.Estimate = estimate.Quantile(s.key)
	}
	limits := l.Limits[len(l.Limits)-1]
	l.Estimate = min(max(l.Estimate, limits.Lower), limits.Upper)
	return nil
}

// setMoments fills in the table of the mean and the standard deviation of θ.
func (d *deconvolution) setMoments(ctx context.Context, plan *plan, t *Table, s search) error {
	p, err := d.profile()
	if err != nil {
		return err
	}
	if d.moments.Mean.Limits == nil || d.ofMoments != s {
		if d.moments, err = p.Moments(ctx, s.cuts(profile.Cut(s.tail))); err != nil {
			return err
		}
		d.ofMoments = s
	}
	m, name := d.moments, d.counts.Parameter
	t.Likelihood = []Likelihood{{Estimate: m.Mean.Estimate, Limits: m.Mean.Limits}, {Estimate: m.SD.Estimate, Limits: m.SD.Limits}}
	if m.Heavy {
		plan.Warnings = append(plan.Warnings, fmt.Sprintf("a few units lie far beyond the rest, so the mean and sd of %s depend on them, "+
			"and their limits may be too narrow; the median, from --quantile 0.5, is safer", name))
	}
	if math.IsInf(m.SD.Limits[len(m.SD.Limits)-1].Upper, 1) {
		plan.Notes = append(plan.Notes, fmt.Sprintf("some counts are the lowest or highest that could be recorded, "+
			"so the data do not bound the mean and sd of %s on that side", name))
	}
	return nil
}

// setUnits finishes the table of each row's own θ and rank, from the smooth estimate.
func (d *deconvolution) setUnits(ctx context.Context, t *Table, tail float64) error {
	estimate, err := d.estimate()
	if err != nil {
		return err
	}
	units, err := estimate.Units(ctx, tail)
	columns := []core.Column{{Name: "estimate"}, {Name: "lower"}, {Name: "upper"}}
	for _, u := range units {
		for j, x := range u.Theta {
			columns[j].Numbers = append(columns[j].Numbers, x)
		}
		t.Ranks = append(t.Ranks, summary.Interval{Estimate: u.Rank[0], Lower: u.Rank[1], Upper: u.Rank[2]})
	}
	t.Known = append(columns, t.Known...)
	return err
}
