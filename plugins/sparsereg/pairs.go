package sparsereg

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// pair is two predictors that correlate closely. Their difference may matter though neither shows
// alone, and then no screen or step of one predictor finds it.
type pair struct {
	a, b        int
	correlation float64
}

const (
	signs = 64 // in a sketch

	// Two sketches differ in arccos(r)/π of their signs: 9 ± 3 at r = 0.9, and 32 ± 4 at r = 0.
	mostDiffering = 18
	closely       = 0.7 // below this correlation, one of a pair shows alone

	// Of very many predictors, only so many pairs are compared, and so many values multiplied.
	mostCompared, mostMultiplied = 1e8, 1e8
)

// sketches returns each predictor's signs along some fixed random directions. The
// rows are first folded onto as many, so that the work is about that of reading the data.
func (d *design) sketches() []uint64 {
	rng := core.Seed{}.Derive("sketches").Rand()
	flips, directions := make([]float64, len(d.freq)), make([]float64, signs*signs)
	for i, freq := range d.freq {
		flips[i] = math.Copysign(math.Sqrt(freq), rng.NormFloat64())
	}
	for i := range directions {
		directions[i] = rng.NormFloat64()
	}
	sketches := make([]uint64, len(d.predictors))
	for j, c := range d.predictors {
		var folded [signs]float64
		for i, flip := range flips {
			folded[i%signs] += flip * (c.values[i] - c.centre)
		}
		for k := range signs {
			if floats.Dot(folded[:], directions[k*signs:][:signs]) > 0 {
				sketches[j] |= 1 << k
			}
		}
	}
	return sketches
}

// closePairs returns nearly all the close pairs. If there are too many to compare, it starts from the
// predictors that correlate most with some residuals.
func (d *design) closePairs(residuals []float64) (pairs []pair) {
	order, unordered := d.screen(residuals, len(d.predictors)), d.sketches()
	sketches := make([]uint64, len(order))
	for i, j := range order {
		sketches[i] = unordered[j]
	}
	compared, multiplied, room := 0, 0, make([]float64, len(d.freq))
	for i := 0; i < len(order) && compared < mostCompared && multiplied < mostMultiplied; i++ {
		var weighted []float64
		own, later := sketches[i], sketches[i+1:]
		for k, other := range later {
			if differing := bits.OnesCount64(own ^ other); differing > mostDiffering && differing < signs-mostDiffering {
				continue
			}
			if weighted == nil {
				weighted = d.weighted(d.standard(d.predictors[order[i]]))
			}
			p := pair{order[i], order[i+1+k], d.predictors[order[i+1+k]].along(weighted, room)}
			if multiplied += len(weighted); math.Abs(p.correlation) > closely && 1-p.correlation*p.correlation > collinear {
				pairs = append(pairs, p)
			}
		}
		compared += len(later)
	}
	return pairs
}

// addPairs considers the best model with each of the pairs that explain most of its residuals.
func (s *search) addPairs(pairs []pair) {
	const tried = 20
	if len(pairs) == 0 {
		return
	}
	type gain struct {
		pair
		rss float64 // the least that the pair takes off
	}
	var gains []gain
	slopes := s.slopes(s.residuals(s.best.terms))
	needed := s.best.rss - s.weightOf(min(len(s.best.terms)+2, s.mostTerms())).rss(s.floor())
	for _, p := range pairs {
		a, b, r := slopes[p.a], slopes[p.b], p.correlation
		if g := (gain{p, (a*a - 2*r*a*b + b*b) / (1 - r*r)}); g.rss > needed {
			gains = append(gains, g)
		}
	}
	slices.SortStableFunc(gains, func(x, y gain) int { return cmp.Compare(y.rss, x.rss) })
	for _, g := range gains[:min(tried, len(gains))] {
		terms := slices.Concat(s.best.terms, s.termsOf([]int{g.a, g.b}))
		slices.Sort(terms)
		if terms = slices.Compact(terms); len(terms) <= s.mostTerms() {
			s.consider(terms)
		}
	}
}
