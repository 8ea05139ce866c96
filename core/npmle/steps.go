package npmle

import (
	"math"
	"slices"
)

// likelihood is Σ freq·log(cdf[to] - cdf[from]) over the terms, with cdf as far as
// it has been maximised.
type likelihood struct {
	terms []term
	units float64
	cdf   []float64

	first, second, trial []float64 // buffers, each as long as cdf
	blocks               []block
}

type term struct {
	from, to int32
	freq     float64
}

func newLikelihood(rows []Row, e Estimate) *likelihood {
	m := len(e.Left)
	l := &likelihood{cdf: make([]float64, m+1), first: make([]float64, m+1), second: make([]float64, m+1), trial: make([]float64, m+1)}
	for _, r := range rows {
		from, _ := slices.BinarySearch(e.Left, r.Left)
		to, found := slices.BinarySearch(e.Right, r.Right)
		if found {
			to++
		}
		l.terms, l.units = append(l.terms, term{int32(from), int32(to), r.Freq}), l.units+r.Freq
	}
	for j := range l.cdf {
		l.cdf[j] = float64(j) / float64(m)
	}
	return l
}

// derivatives returns that of the log likelihood in each interval's mass.
func (l *likelihood) derivatives() []float64 { return l.derivativesOf(func(term) bool { return true }) }

func (l *likelihood) derivativesOf(counts func(term) bool) []float64 {
	d := l.first
	clear(d)
	for _, t := range l.terms {
		if counts(t) {
			slope := t.freq / (l.cdf[t.to] - l.cdf[t.from])
			d[t.from] += slope
			d[t.to] -= slope
		}
	}
	for j := 1; j < len(d); j++ {
		d[j] += d[j-1]
	}
	return d[:len(d)-1]
}

// selfConsistent shares each unit among the intervals by their mass, and takes the
// product-limit estimate of the result. Right-censored units are not shared, so on
// right-censored data one step gives the Kaplan-Meier estimate.
func (l *likelihood) selfConsistent() {
	m := len(l.cdf) - 1
	events, atRisk := l.derivativesOf(func(t term) bool { return int(t.to) < m }), l.second
	clear(atRisk)
	for _, t := range l.terms {
		if int(t.to) == m && t.from > 0 {
			atRisk[t.from-1] += t.freq
		}
	}
	for j := m - 2; j >= 0; j-- {
		events[j] = max(0, events[j]*(l.cdf[j+1]-l.cdf[j]))
		atRisk[j] += atRisk[j+1] + events[j]
	}
	for j := range m - 1 {
		l.cdf[j+1] = l.cdf[j] + (1-l.cdf[j])*events[j]/atRisk[j]
	}
}

// convexMinorant takes a Newton step in the heights with only the diagonal of the
// Hessian, kept rising by isotonic regression, and shortens it until it gains.
func (l *likelihood) convexMinorant() {
	gradient, curvature, m := l.first, l.second, len(l.cdf)-1
	clear(gradient)
	clear(curvature)
	for _, t := range l.terms {
		p := l.cdf[t.to] - l.cdf[t.from]
		gradient[t.to] += t.freq / p
		gradient[t.from] -= t.freq / p
		curvature[t.to] += t.freq / (p * p)
		curvature[t.from] += t.freq / (p * p)
	}
	l.blocks = l.blocks[:0]
	for j := 1; j < m; j++ {
		l.pool(block{l.cdf[j] + gradient[j]/curvature[j], curvature[j], 1})
	}
	target := l.trial[:1] // from a height of 0
	for _, b := range l.blocks {
		for range b.length {
			target = append(target, min(max(b.mean, 0), 1))
		}
	}
	target = append(target, 1)

	for share := 1.0; share > 1e-6; share /= 2 {
		gain := 0.0
		for _, t := range l.terms {
			gain += t.freq * math.Log1p(share*((target[t.to]-target[t.from])/(l.cdf[t.to]-l.cdf[t.from])-1))
		}
		if gain > 0 {
			for j, height := range l.cdf {
				l.cdf[j] = (1-share)*height + share*target[j]
			}
			return
		}
	}
}

// block is a run of heights that isotonic regression has made equal.
type block struct {
	mean, weight float64
	length       int
}

// pool adds a block, and merges it with those before it that are higher.
func (l *likelihood) pool(b block) {
	for n := len(l.blocks); n > 0 && l.blocks[n-1].mean >= b.mean; n-- {
		a := l.blocks[n-1]
		b = block{(a.mean*a.weight + b.mean*b.weight) / (a.weight + b.weight), a.weight + b.weight, a.length + b.length}
		l.blocks = l.blocks[:n-1]
	}
	l.blocks = append(l.blocks, b)
}
