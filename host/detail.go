package host

import (
	"context"
	"errors"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Detail is what a figure needs beyond the tables of a result. It is read off the same chains.
type Detail struct {
	At    []float64 // more points of the curve
	Units bool      // each row's own estimate
	Table string    // as in Settings
}

// deepen plans the detail, if some is wanted and the model can give it beside all that is reported.
func (f *fitting) deepen(ctx context.Context) error {
	if f.Settings.Detail == nil {
		return nil
	}
	detail := f.Settings.Detail(f.outline())
	if detail.At == nil && (!detail.Units || f.Settings.Units) {
		return nil
	}
	result := *f.Result
	deep := &fitting{Result: &result, file: f.file, casting: f.casting, model: f.model}
	deep.Settings.Units, deep.Settings.Table = f.Settings.Units || detail.Units, detail.Table
	deep.Notes, deep.Warnings = nil, nil

	var places []int
	first := 0
	for _, p := range f.parts {
		q := p
		if q.request.Units = deep.Settings.Units; detail.At != nil {
			q.request.At = p.withPoints(detail.At)
		}
		err := f.planPart(ctx, &q)
		if _, refused := errors.AsType[*core.InputError](err); refused { // it has no curve, or not at those points
			return nil
		} else if err != nil {
			return err
		}
		q.first, first = first, first+q.plan.Width()
		within, ok := p.placesIn(q)
		if !ok {
			return nil
		}
		places, deep.parts = append(places, within...), append(deep.parts, q)
	}
	if len(places) > 0 || first == 0 {
		f.deep, f.places = deep, places
	}
	return nil
}

// outline returns the result as far as it is known before sampling: its tables have keys and no
// figures, and it has empty draws if it is to have any.
func (f *fitting) outline() *Result {
	outline := *f.Result
	if f.parts[0].plan.Width() > 0 && !f.isUnsampled() {
		outline.Draws = new(Draws)
	}
	for _, t := range f.parts[0].tables() {
		if f.reports(t.Name) {
			columns := append([]core.Column{t.Key}, emptyColumns(t.Key.Len(), "estimate")...)
			outline.add(withRows(Table{Name: t.Name, Paper: t.Paper, Keys: 1, Columns: columns}, t.Row))
		}
	}
	return &outline
}

// withPoints returns some points of the curve, and those that are reported.
func (p part) withPoints(more []float64) (at []float64) {
	every := 1
	if p.counts != nil {
		every = 4 // each has likelihood limits to find, and those vary slowly
	}
	for points := range slices.Chunk(more, every) {
		at = append(at, points[0])
	}
	for _, t := range p.tables() {
		if t.Key.Name == "at" {
			at = append(at, t.Key.Numbers...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(at)))
}

// placesIn returns where each value of a part's draw is in that of a deeper one, if all are there.
func (p part) placesIn(deep part) (places []int, ok bool) {
	others := deep.placed()
	for _, t := range p.placed() {
		k := slices.IndexFunc(others, func(o placed) bool { return o.Name == t.Name && o.Shape == t.Shape })
		if k < 0 || !slices.Equal(t.Row, others[k].Row) || !slices.Equal(t.Key.Texts, others[k].Key.Texts) {
			return nil, false
		}
		other := others[k]
		others = slices.Delete(others, k, k+1)
		same := slices.Equal(t.Key.Numbers, other.Key.Numbers)
		for i := 0; i < t.Key.Len() && t.Width() > 0; i++ {
			line := i
			if !same {
				if line = slices.Index(other.Key.Numbers, t.Key.Numbers[i]); line < 0 {
					return nil, false
				}
			}
			for j := range t.Shape.Width() {
				places = append(places, other.first+line*t.Shape.Width()+j)
			}
		}
	}
	return places, true
}

// tabulateDetail fills in Result.Detailed.
func (f *fitting) tabulateDetail(ctx context.Context) error {
	deep := f.deep
	if deep == nil {
		return nil
	}
	for i, p := range f.parts {
		deep.parts[i].likelihood = p.likelihood
	}
	if f.run != nil {
		deep.run = f.run.Wider
	}
	if err := deep.profile(ctx); err != nil {
		return err
	}
	deep.tabulate()
	f.Detailed = deep.Result
	return nil
}
