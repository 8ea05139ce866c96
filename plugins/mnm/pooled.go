package mnm

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mnm/internal/smooth"
)

// standard is the rows about their middle value, in units of the least standard error, where
// their squares stay in range.
type standard struct {
	x, se, freq  []float64
	centre, unit float64
}

func (s *sample) standard() (standard, error) {
	const widest = 1e50
	t := standard{freq: s.data.Freq, centre: s.x[len(s.x)/2], unit: 1}
	if s.se != nil {
		t.unit = floats.Min(s.se)
	}
	for i, x := range s.x {
		if t.x, t.se = append(t.x, (x-t.centre)/t.unit), append(t.se, s.scale(i)/t.unit); t.se[i] > widest {
			return t, core.Refuse("the greatest se is over %g times the least, which is too many to pool the means; check that column, or use --method %s", widest, published)
		}
	}
	return t, nil
}

func (t standard) restore(x float64) float64 { return t.centre + t.unit*x }

// pool fits the distribution of the means themselves.
func (t standard) pool(ctx context.Context, seed core.Seed) (*smooth.Pool, error) {
	order, sorted := make([]int, len(t.x)), standard{x: slices.Clone(t.x)}
	floats.ArgsortStable(sorted.x, order)
	for _, i := range order {
		sorted.se, sorted.freq = append(sorted.se, t.se[i]), append(sorted.freq, t.freq[i])
	}
	return smooth.New(ctx, sorted.x, sorted.se, sorted.freq, seed.Derive("pool").Rand())
}

// pooledUnits returns the table of units from that.
func (s *sample) pooledUnits(ctx context.Context, t standard, request core.Request) (core.Table, error) {
	pool, err := t.pool(ctx, request.Seed)
	if err != nil {
		return core.Table{}, err
	}

	var columns []core.Column
	for _, name := range []string{"estimate", "lower", "upper", "lower_conservative", "upper_conservative", "estimate_lower", "estimate_upper"} {
		columns = append(columns, core.Column{Name: name, Numbers: make([]float64, len(t.x))})
	}
	var group errgroup.Group
	threads, z := max(request.Threads, 1), normalLimit(request.Level)
	for thread := range threads {
		group.Go(func() error {
			for i := thread; i < len(t.x) && core.Working(ctx) == nil; i += threads {
				x, reach, posterior := t.x[i], z*t.se[i], pool.Posterior(t.x[i], t.se[i])
				lower, upper := posterior.Limits((1 - request.Level) / 2)
				lower, upper = min(lower, posterior.Mean), max(upper, posterior.Mean)
				for j, value := range []float64{posterior.Mean, lower, upper, min(lower, x-reach), max(upper, x+reach), posterior.Least, posterior.Greatest} {
					columns[j].Numbers[i] = t.restore(value)
				}
			}
			return ctx.Err()
		})
	}
	err = group.Wait()
	table := s.unitsTable(t.jamesStein(), columns[:5:5]...)
	if request.Units {
		table.Known = append(table.Known, columns[5:]...)
	}
	return table, err
}

// jamesStein shrinks the values towards their weighted mean, and never past it.
func (t standard) jamesStein() []float64 {
	var mean, total, q float64
	for i, x := range t.x {
		w := t.freq[i] / (t.se[i] * t.se[i])
		total += w
		mean += (x - mean) * w / total
	}
	for i, x := range t.x {
		z := (x - mean) / t.se[i]
		q += t.freq[i] * z * z
	}
	kept := 1.0
	if n := floats.Sum(t.freq); n > 3 {
		kept = max(0, 1-(n-3)/q)
	}
	estimates := make([]float64, len(t.x))
	for i, x := range t.x {
		estimates[i] = t.restore(mean + kept*(x-mean))
	}
	return estimates
}
