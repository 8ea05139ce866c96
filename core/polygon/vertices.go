package polygon

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// bound is a finite end of a row. A top one holds the line above the row's errors.
type bound struct {
	x     float64
	row   int
	top   bool
	other int // the bound at the row's other end, or -1
}

// field is what the rows say at one line. It is the working memory of one goroutine.
type field struct {
	*Sampler
	windows        []window
	rates, weights []float64 // for each bound: h over the greatest, and the sum over its pairs
}

func (s *Sampler) newField() *field {
	return &field{s, make([]window, len(s.rows)), make([]float64, len(s.bounds)), make([]float64, len(s.bounds))}
}

// evaluate returns log g at the line a + b·x.
func (f *field) evaluate(a, b float64) float64 {
	at := func(x float64) float64 {
		if math.IsInf(x, 0) {
			return x
		}
		return a + b*x
	}
	logL := 0.0
	for i, r := range f.rows {
		width := r.width
		if !math.IsInf(width, 0) {
			width *= b
		}
		f.windows[i] = newWindow(f.law, at(r.Left), at(r.Right), width)
		logL += r.Freq * f.windows[i].logP
	}
	if !(logL > math.Inf(-1)) {
		return math.Inf(-1)
	}
	for c, d := range f.bounds {
		f.rates[c] = f.windows[d.row].logRate(f.law, at(d.x))
	}
	top := floats.Max(f.rates)
	for c, d := range f.bounds {
		f.rates[c] = f.rows[d.row].Freq * math.Exp(f.rates[c]-top)
	}

	// The bounds ascend, so each one's distances to those on either side are running sums.
	clear(f.weights)
	for _, step := range []int{1, -1} {
		mass, moment, c := 0.0, 0.0, (1-step)/2*(len(f.bounds)-1)
		for next := c + step; next >= 0 && next < len(f.bounds); c, next = next, next+step {
			mass += f.rates[c]
			moment += mass * math.Abs(f.bounds[next].x-f.bounds[c].x)
			f.weights[next] += moment
		}
	}
	for c, d := range f.bounds {
		if d.other >= 0 { // one unit cannot lie on both of its row's bounds
			f.weights[c] -= f.rates[d.other] * math.Abs(d.x-f.bounds[d.other].x) / f.rows[d.row].Freq
		}
		f.weights[c] = max(f.weights[c], 0) * f.rates[c]
	}
	if sum := floats.Sum(f.weights); sum > 0 {
		return logL + 2*top + math.Log(sum)
	}
	return math.Inf(-1)
}

// pair draws the two bounds that meet at the line last evaluated.
func (f *field) pair(rng *rand.Rand) (first, second int) {
	first = choose(rng, f.weights)
	one := f.bounds[first]
	for c, d := range f.bounds {
		if f.weights[c] = f.rates[c] * math.Abs(d.x-one.x); c == one.other {
			f.weights[c] *= 1 - 1/f.rows[d.row].Freq
		}
	}
	return first, choose(rng, f.weights)
}

func choose(rng *rand.Rand, weights []float64) (chosen int) {
	left := rng.Float64() * floats.Sum(weights)
	for i := 0; i < len(weights) && left >= 0; i++ {
		if weights[i] > 0 {
			chosen, left = i, left-weights[i]
		}
	}
	return chosen
}

// slacks draws how far the line is from each bound's nearest error, given that two have none.
func (f *field) slacks(rng *rand.Rand, first, second int, dst []float64) {
	least := func(units float64) float64 { return -math.Expm1(-rng.ExpFloat64() / units) } // of so many uniforms
	for c, d := range f.bounds {
		if d.top && d.other >= 0 {
			continue // it is drawn with the row's other bound
		}
		w, free := f.windows[d.row], f.rows[d.row].Freq
		pinned := [2]bool{c == first || c == second, d.other == first || d.other == second}
		for _, is := range pinned {
			if is {
				free--
			}
		}
		if d.other < 0 && free > 0 && !pinned[0] { // the window is a whole tail, whose logarithm is exponential
			dst[c] = w.from(d.top, f.law.Quantile(w.near-rng.ExpFloat64()/free, w.upper))
			continue
		}
		// The shares of the window from each end to the nearest free error.
		near, far := 1.0, 1.0
		if free > 0 {
			if near = least(free); free > 1 && d.other >= 0 {
				far = least(free - 1)
			}
			far *= 1 - near
		}
		if dst[c] = 0; !pinned[0] {
			dst[c] = min(w.depth(f.law, near, d.top), w.width)
		}
		if d.other >= 0 {
			if dst[d.other] = 0; !pinned[1] {
				dst[d.other] = min(w.depth(f.law, far, true), w.width)
			}
		}
	}
}
