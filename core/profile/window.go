package profile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/mixture"
)

const (
	// F is free over windowSteps of the ruler. Most data span no more. For the others, windows
	// start at multiples of windowStride, so that near points share one.
	windowSteps, windowStride = 60, 10

	// fitGap is how near the best a fit is taken. A region about a worse one is only larger.
	fitGap = 1e-4
)

const tooFine = "the row pins %s down so precisely that the default limits cannot be computed; use --method staircase"

// part is a component of the mixture: a point, or a stretch of the ruler with the sketch's shape.
type part struct {
	from, to       float64
	mean, variance float64
	step           float64 // from a point to its neighbours
}

func point(theta, step float64) part { return part{theta, theta, theta, 0, step} }

// window is a mixture, and its best fit. It is not changed once made.
type window struct {
	parts   []part // ascending
	columns [][]float64
	weights []float64
	rows    []int // of the data. More may follow in the columns, each for all that one part alone explains
	fit     *mixture.Fit
}

// windowAt returns a mixture in which F is free about θ.
func (p *Profile) windowAt(ctx context.Context, theta float64) (*window, error) {
	first := (p.ruler.step(theta) - windowSteps/2 + windowStride/2) / windowStride * windowStride
	first = max(min(first, p.ruler.length()-windowSteps), 0)
	return p.windows.get(first, func() (*window, error) {
		// The further a stretch, the less its shape matters, and the longer it may be.
		last := min(first+windowSteps, p.ruler.length())
		var stretches [][2]int
		for end, length := first, 2; end > 0; end, length = end-length, 2*length {
			stretches = append(stretches, [2]int{max(end-length, 0), end})
		}
		for start, length := last+1, 2; start < len(p.ruler); start, length = start+length, 2*length {
			stretches = append(stretches, [2]int{start, min(start+length, len(p.ruler))})
		}
		return p.newWindow(ctx, p.points(first, last), stretches)
	})
}

// points returns a grid between two marks. An atom that falls between its points adds about
// n·h⁴/32 to the deviance of n units, where h is their distance in standard errors.
func (p *Profile) points(first, last int) (points []part) {
	for k := first; k < last; k++ {
		units := p.units
		if p.origin != nil { // the grid is then costly, and an atom can hold only the units that are near
			units = floats.Sum(p.sketch.mass[max(k-2, 0):min(k+4, len(p.ruler))])
		}
		perStep := min(max(math.Ceil(math.Pow(units, 0.25)/1.3), 3), 40)
		step := (p.ruler[k+1] - p.ruler[k]) / perStep
		for j := 0.0; j < perStep; j++ {
			points = append(points, point(p.ruler[k]+j*step, step))
		}
	}
	return append(points, point(p.ruler[last], 0))
}

// newWindow fits a mixture of some ascending points, and some stretches of the ruler's marks.
func (p *Profile) newWindow(ctx context.Context, points []part, stretches [][2]int) (*window, error) {
	thetas := make([]float64, len(points))
	for k, point := range points {
		thetas[k] = point.mean
	}
	bands, err := p.likelihoods(ctx, thetas)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(stretches, func(a, b [2]int) int { return a[0] - b[0] })
	parts, shares, owners := slices.Clone(points), make([]float64, len(p.ruler)), slices.Repeat([]int{-1}, len(p.ruler))
	for _, s := range stretches {
		marks, mass := p.ruler[s[0]:s[1]], p.sketch.mass[s[0]:s[1]]
		mean, variance := stat.PopMeanVariance(marks, mass)
		floats.ScaleTo(shares[s[0]:s[1]], 1/floats.Sum(mass), mass)
		for k := s[0]; k < s[1]; k++ {
			owners[k] = len(parts)
		}
		parts = append(parts, part{from: marks[0], to: marks[len(marks)-1], mean: mean, variance: max(variance, 0)})
	}

	w, row, alone := &window{}, make([]float64, len(parts)), make([]float64, len(parts))
	columns, height := make([][]float64, len(parts)), 0
	for i, b := range bands {
		if len(b.g) > 0 || stretches != nil && p.sketch.bands[i].straddles(owners) {
			height++
		}
	}
	for k := range columns {
		columns[k] = make([]float64, 0, height+len(stretches))
	}
	add := func(weight float64) {
		for k, g := range row {
			columns[k] = append(columns[k], g)
		}
		w.weights = append(w.weights, weight)
	}
	for i, b := range bands {
		clear(row)
		copy(row[b.first:], b.g)
		if stretches != nil {
			b := p.sketch.bands[i]
			for k, g := range b.g {
				if owner := owners[b.first+k]; owner >= 0 {
					row[owner] += g * shares[b.first+k]
				}
			}
		}
		switch best := floats.MaxIdx(row); {
		case row[best] == 0:
			return nil, core.RefuseRow(p.original(i), tooFine, p.counts.Parameter)
		case len(b.g) == 0 && row[best] == floats.Sum(row):
			alone[best] += p.counts.Freq[i]
		default:
			w.rows = append(w.rows, i)
			add(p.counts.Freq[i])
		}
	}
	for k, units := range alone {
		if clear(row); units > 0 {
			row[k] = 1
			add(units)
		}
	}

	order := make([]int, len(parts))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(parts[a].mean, parts[b].mean) })
	for _, k := range order {
		w.parts, w.columns = append(w.parts, parts[k]), append(w.columns, columns[k])
	}
	problem := mixture.New(w.columns, w.weights)
	w.fit = problem.Fit(problem.Cover(), fitGap)
	return w, nil
}

// with returns the window with one more point.
func (p *Profile) with(ctx context.Context, w *window, theta float64) (*window, error) {
	bands, err := p.likelihoods(ctx, []float64{theta})
	if err != nil {
		return nil, err
	}
	column := make([]float64, len(w.weights))
	for j, i := range w.rows {
		copy(column[j:], bands[i].g)
	}
	place, _ := slices.BinarySearchFunc(w.parts, theta, func(part part, theta float64) int { return cmp.Compare(part.mean, theta) })
	start := slices.Clone(w.fit.Masses)
	for i, atom := range start {
		if atom.Index >= place {
			start[i].Index++
		}
	}
	wider := &window{
		parts:   slices.Insert(slices.Clone(w.parts), place, point(theta, 0)),
		columns: slices.Insert(slices.Clone(w.columns), place, column), weights: w.weights, rows: w.rows,
	}
	wider.fit = mixture.New(wider.columns, wider.weights).Fit(start, fitGap)
	return wider, nil
}

// each returns an objective: a function of each part.
func (w *window) each(f func(part) float64) []float64 {
	c := make([]float64, len(w.parts))
	for k, part := range w.parts {
		c[k] = f(part)
	}
	return c
}

// most returns a bound on the greatest c′γ in a region, which overstates its distance from the
// fit's by a thousandth at most.
func (w *window) most(region *mixture.Region, c []float64) float64 {
	const precision = 1e-3
	least, greatest := floats.Min(c), floats.Max(c)
	if least == greatest {
		return least
	}
	scaled := make([]float64, len(c))
	for k := range c {
		scaled[k] = (c[k] - least) / (greatest - least)
	}
	fitted := w.fit.Masses.Dot(scaled)
	bounds := region.Maximise(scaled, func(b mixture.Bounds) bool { return b.Upper-b.Lower <= max(precision*(b.Lower-fitted), 1e-12) })
	if bounds.Upper >= 1 {
		return greatest
	}
	return least + (greatest-least)*max(bounds.Upper, fitted)
}
