package answer

import (
	"math"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// quantities are those of a table, or the differences of two.
type quantities struct {
	core.Table
	draws    func(i int) summary.Draws // nil if there are none
	interval func(i int) summary.Interval
	guard    *guard // nil if the limits are reported as they are drawn
}

func (w *writer) quantitiesOf(t drawn) quantities {
	q := quantities{Table: t.Table.Table, guard: w.guardOf(t)}
	if t.series != nil {
		q.draws, q.interval = t.draws, func(i int) summary.Interval { return t.draws(i).Interval(w.Tail) }
	}
	return q
}

// intervals returns the quantities' own. One with no draws has only its likelihood's estimate.
func (w *writer) intervals(q quantities) []summary.Interval {
	if q.draws != nil {
		return w.each(q.Key.Len(), q.interval)
	}
	return w.each(q.Key.Len(), func(i int) summary.Interval {
		nan := math.NaN()
		return summary.Interval{Estimate: q.guard.likelihood[i].Estimate, Lower: nan, Upper: nan, LowerConservative: nan, UpperConservative: nan}
	})
}

// each finds so many intervals, on all threads.
func (w *writer) each(n int, interval func(i int) summary.Interval) []summary.Interval {
	intervals, threads := make([]summary.Interval, n), w.Request.Threads
	var group sync.WaitGroup
	for thread := range min(threads, n) {
		group.Go(func() {
			for i := thread; i < n; i += threads {
				intervals[i] = interval(i)
			}
		})
	}
	group.Wait()
	return intervals
}

// limitColumns returns the key, the estimates and all their limits. If those are guarded it also
// returns the published ones, which go last so that every earlier column keeps its place.
func (w *writer) limitColumns(q quantities, intervals []summary.Interval) (columns, published []core.Column) {
	var band summary.Band
	if q.guard != nil && q.Shape != core.Finished && (w.Method == core.Guarded || q.guard.likelihood != nil) {
		published = publishedColumns(intervals)
	}
	if q.guard != nil {
		band = w.widen(q, intervals)
	} else if q.Curve {
		band = w.curve(q, q.Key.Len(), q.draws).Band(w.Level)
	}
	columns = append([]core.Column{q.Key}, intervalColumns(q.Shape, intervals)...)
	if q.Curve {
		columns = append(columns, core.Column{Name: "band_lower", Numbers: band.Lower}, core.Column{Name: "band_upper", Numbers: band.Upper})
	}
	return columns, published
}

func publishedColumns(intervals []summary.Interval) []core.Column {
	columns := intervalColumns(core.Point, intervals)[1:]
	columns[0].Name, columns[1].Name = "lower_fiducial", "upper_fiducial"
	return columns
}

func (w *writer) curve(q quantities, points int, draws func(i int) summary.Draws) summary.Curve {
	least, greatest := q.Extent().Ends()
	return summary.Curve{Points: points, At: draws, Least: least, Greatest: greatest, Threads: w.Request.Threads}
}

func intervalColumns(shape core.Shape, intervals []summary.Interval) []core.Column {
	columns := []core.Column{{Name: "estimate"}, {Name: "lower"}, {Name: "upper"}}
	if shape.Width() > 1 {
		columns = append(columns, core.Column{Name: "lower_conservative"}, core.Column{Name: "upper_conservative"})
	}
	for _, v := range intervals {
		values := [...]float64{v.Estimate, v.Lower, v.Upper, v.LowerConservative, v.UpperConservative}
		for j := range columns {
			columns[j].Numbers = append(columns[j].Numbers, values[j])
		}
	}
	return columns
}
