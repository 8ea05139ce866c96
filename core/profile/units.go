package profile

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Unit is what is known of the θ of a row's units, and of their rank among all from 1 for the
// lowest. Each holds the median, the lower limit and the upper.
type Unit struct{ Theta, Rank [3]float64 }

// Units weighs each row's likelihood by the estimate of F, and leaves a share beyond each limit.
func (e *Estimate) Units(ctx context.Context, tail float64) ([]Unit, error) {
	p := e.profile
	cells, err := p.cells()
	if err != nil {
		return nil, err
	}
	units := make([]Unit, len(p.all.X))
	return units, p.each(len(cells), func(k int) error {
		s, err := e.slicesFor(ctx, cells[k].middle)
		if err != nil {
			return err
		}
		for rows := range slices.Chunk(cells[k].rows, batchValues/len(s.thetas)) {
			logs, err := p.logsAt(ctx, rows, s.thetas)
			if err != nil {
				return err
			}
			for j, i := range rows {
				weights := logs[j*len(s.thetas):][:len(s.thetas)]
				if !s.weigh(weights) {
					return core.RefuseRow(i, tooFine, p.all.Parameter)
				}
				units[i] = e.unit(s, weights, tail)
			}
		}
		return nil
	})
}

// slicing cuts F into slices, over each of which some rows' likelihoods are nearly flat.
type slicing struct{ below, units, thetas []float64 } // padded units below and in each slice, and their mean θ

// slicesFor returns slices that suit a row, and those like it.
func (e *Estimate) slicesFor(ctx context.Context, row int) (s slicing, err error) {
	const furthest, perError = 7, 3
	p := e.profile
	edges, err := p.rungs(ctx, row, floats.Span(make([]float64, 2*furthest*perError+1), -furthest, furthest))
	if err != nil {
		return s, err
	}
	// The outer slices go on to the ends, for the atoms there, if those are as near as the next edge.
	from, end := placeOf(e.edges, edges[0]), float64(len(e.edges)-1)
	if edges[0]-e.edges[0] <= edges[1]-edges[0] {
		from = 0
	}
	for j, edge := range edges[1:] {
		to := max(placeOf(e.edges, edge), from)
		if j+2 == len(edges) && e.edges[len(e.edges)-1]-edge <= edge-edges[j] {
			to = end
		}
		var units, moment float64
		for at := from; at < to; at = math.Floor(at + 1) {
			next := min(math.Floor(at+1), to)
			part := valueAt(e.padded, next) - valueAt(e.padded, at)
			units, moment = units+part, moment+part*valueAt(e.edges, (at+next)/2)
		}
		if units > 0 {
			s.below, s.units, s.thetas = append(s.below, valueAt(e.padded, from)), append(s.units, units), append(s.thetas, p.inside(moment/units))
		}
		from = to
	}
	if s.thetas == nil {
		return s, core.RefuseRow(row, tooFine, p.all.Parameter)
	}
	return s, nil
}

// weigh turns a unit's log likelihoods into its chance of being in each slice, and reports whether it has any.
func (s slicing) weigh(weights []float64) bool {
	top := floats.Max(weights)
	for j, log := range weights {
		weights[j] = math.Exp(log-top) * s.units[j]
	}
	// F was fitted to this unit too, and would draw it to where it already is.
	total := floats.Sum(weights)
	for j, weight := range weights {
		weights[j] *= max(1-weight/total/s.units[j], 0.1)
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return total > 0
}

func (e *Estimate) unit(s slicing, weights []float64, tail float64) (u Unit) {
	for k, rest := range [3]float64{0.5, tail, 1 - tail} {
		j := 0
		for ; j < len(weights)-1 && rest > weights[j]; j++ {
			rest -= weights[j]
		}
		place := placeOf(e.padded, s.below[j]+min(rest/weights[j], 1)*s.units[j])
		u.Theta[k], u.Rank[k] = valueAt(e.edges, place), valueAt(e.below, place)+0.5
	}
	u.Rank = [3]float64{math.Round(u.Rank[0]), math.Floor(u.Rank[1]), math.Ceil(u.Rank[2])}
	for k, rank := range u.Rank {
		u.Rank[k] = min(max(rank, 1), e.profile.units)
	}
	return u
}
