// Package subset makes some rows of a [core.Counts] stand for all of them.
package subset

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Of returns the listed rows, with their own frequencies.
func Of(counts *core.Counts, rows []int) *core.Counts {
	some := &core.Counts{
		Parameter: counts.Parameter, Min: counts.Min, Max: counts.Max, Pooled: counts.Pooled,
		X: make([]float64, len(rows)), Freq: make([]float64, len(rows)), Raw: make([]float64, len(rows)),
		Monotone: renumbered{counts.Monotone, rows},
	}
	for j, i := range rows {
		some.X[j], some.Freq[j], some.Raw[j] = counts.X[i], counts.Freq[i], counts.Raw[i]
	}
	return some
}

// Sample returns the rows of so many evenly spaced units, weighted to stand for all. If there are
// no more rows than that, it returns the counts themselves.
func Sample(counts *core.Counts, size int) *core.Counts {
	if len(counts.X) <= size {
		return counts
	}
	var rows []int
	var freq []float64
	spacing := floats.Sum(counts.Freq) / float64(size)
	ahead := spacing / 2
	for i, units := range counts.Freq {
		weight := 0.0
		for ahead -= units; ahead < 0; ahead += spacing {
			weight += spacing
		}
		if weight > 0 {
			rows, freq = append(rows, i), append(freq, weight)
		}
	}
	sample := Of(counts, rows)
	sample.Freq = freq
	return sample
}

// renumbered asks about rows by their numbers among all.
type renumbered struct {
	all  core.Monotone
	rows []int
}

func (r renumbered) batch(b core.Batch) core.Batch {
	rows := make([]int, len(b.Rows))
	for j, i := range b.Rows {
		rows[j] = r.rows[i]
	}
	return core.Batch{Rows: rows, X: b.X, At: b.At}
}

func (r renumbered) CDF(ctx context.Context, b core.Batch, dst []float64) error {
	return r.all.CDF(ctx, r.batch(b), dst)
}

func (r renumbered) Inverse(ctx context.Context, b core.Batch, dst []float64) error {
	return r.all.Inverse(ctx, r.batch(b), dst)
}

func (r renumbered) LogPMF(ctx context.Context, b core.Batch, dst []float64) error {
	return r.all.LogPMF(ctx, r.batch(b), dst)
}
