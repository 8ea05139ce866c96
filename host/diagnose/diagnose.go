// Package diagnose judges Markov chains by the rank-normalised split R-hat and
// the bulk and tail effective sample sizes of Vehtari, Gelman, Simpson, Carpenter
// and Bürkner (Bayesian Analysis 16, 2021).
//
// The figures are those of R's posterior package, except where it gives NA and a
// fiducial bound needs an answer: infinite draws are ranked like any other, and
// when one part of a figure is undefined, as the upper tail of a bound that is
// often exactly 1, the other part stands.
package diagnose

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/fidhost/fidhost/host/internal/summary"
)

// Diagnosis describes the draws of one quantity. Its figures are NaN if the
// quantity never varies, or a chain has fewer than [MinDraws] draws.
type Diagnosis struct {
	RHat    float64 // near 1 when the chains agree
	BulkESS float64 // the effective sample size for the centre
	TailESS float64 // the lesser of those for the 5% and 95% quantiles
}

// MinDraws is the fewest draws of a chain that can be judged.
const MinDraws = 12

// Undefined returns the diagnosis of a quantity that never varies.
func Undefined() Diagnosis { return Diagnosis{math.NaN(), math.NaN(), math.NaN()} }

// ESS returns the lesser of the two effective sample sizes.
func (d Diagnosis) ESS() float64 { return lesser(d.BulkESS, d.TailESS) }

// Worst returns the worst of each figure, ignoring those that are undefined.
func Worst(diagnoses []Diagnosis) Diagnosis {
	w := Undefined()
	for _, d := range diagnoses {
		w = Diagnosis{-lesser(-w.RHat, -d.RHat), lesser(w.BulkESS, d.BulkESS), lesser(w.TailESS, d.TailESS)}
	}
	return w
}

func lesser(a, b float64) float64 {
	if math.IsNaN(a) || b < a {
		return b
	}
	return a
}

// Workspace holds the memory that diagnosing needs, for reuse from one quantity
// to the next. The zero value is ready, and serves one goroutine at a time.
type Workspace struct {
	sorted, folded []draw
	values         []float64 // the sorted draws alone
	scores         []float64 // scores[i] is the normal score of rank 1 + i/2
	series         splitChains
	sorter         summary.Sorter
	order          []int32
}

// draw is a value and its index in the split chains.
type draw struct {
	value float64
	index int
}

// Diagnose judges the draws of some chains of equal length, laid end to end.
func (w *Workspace) Diagnose(draws []float64, chains int) Diagnosis {
	length := len(draws) / chains
	if length < MinDraws || slices.Min(draws) == slices.Max(draws) {
		return Undefined()
	}
	w.series.reset(2*chains, length/2)
	w.sort(draws, length)

	w.score(w.sorted)
	d := Diagnosis{RHat: w.series.rHat(), BulkESS: w.series.ess(), TailESS: math.NaN()}

	w.fold()
	w.score(w.folded)
	d.RHat = -lesser(-d.RHat, -w.series.rHat())

	for _, p := range []float64{0.05, 0.95} {
		w.indicate(summary.Quantile(w.values, p))
		d.TailESS = lesser(d.TailESS, w.series.ess())
	}
	return d
}

// sort orders the draws. A chain of odd length loses its middle one to the split.
func (w *Workspace) sort(draws []float64, length int) {
	w.values, w.order = append(w.values[:0], draws...), slices.Grow(w.order[:0], len(draws))[:len(draws)]
	w.sorter.Sort(w.values, w.order)
	w.sorted = w.sorted[:0]
	for rank, was := range w.order {
		index := int(was)
		if length%2 == 1 {
			chain, i := index/length, index%length
			if i == length/2 {
				continue
			}
			index -= chain + i/(length/2+1)
		}
		w.sorted = append(w.sorted, draw{w.values[rank], index})
	}
}

// fold orders the draws by their distance from the median, merging outward.
func (w *Workspace) fold() {
	median := summary.Quantile(w.values, 0.5)
	distance := func(i int) float64 {
		if w.sorted[i].value == median {
			return 0 // even if both are infinite
		}
		return math.Abs(w.sorted[i].value - median)
	}
	above, _ := slices.BinarySearchFunc(w.sorted, median, func(d draw, x float64) int { return cmp.Compare(d.value, x) })
	w.folded = w.folded[:0]
	for below := above - 1; below >= 0 || above < len(w.sorted); {
		next := above
		if above == len(w.sorted) || below >= 0 && distance(below) < distance(above) {
			next = below
			below--
		} else {
			above++
		}
		w.folded = append(w.folded, draw{distance(next), w.sorted[next].index})
	}
}

// score sets the series to the normal scores of sorted draws. Ties share their
// mean rank.
func (w *Workspace) score(sorted []draw) {
	n := len(sorted)
	if len(w.scores) != 2*n-1 {
		w.scores = slices.Grow(w.scores[:0], 2*n-1)[:2*n-1]
		for i := range n {
			w.scores[i] = mathext.NormalQuantile((1 + float64(i)/2 - 0.375) / (float64(n) + 0.25))
			w.scores[2*n-2-i] = -w.scores[i]
		}
	}
	for first, end := 0, 0; first < n; first = end {
		for end < n && sorted[end].value == sorted[first].value {
			end++
		}
		z := w.scores[first+end-1]
		for _, d := range sorted[first:end] {
			w.series.values[d.index] = z
		}
	}
	w.series.centre()
}

// indicate sets the series to 1 for a draw at or below the limit, and 0 above.
func (w *Workspace) indicate(limit float64) {
	clear(w.series.values)
	for _, d := range w.sorted {
		if d.value > limit {
			break
		}
		w.series.values[d.index] = 1
	}
	w.series.centre()
}
