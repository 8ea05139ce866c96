package intervalcensor

import (
	"math"
	"sort"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/npmle"
)

// scores gives each row those of the log-rank test, and of Peto's, which weighs an event by the share
// that are left. Between them they span a weight that changes sign, and so finds curves that cross.
func (s *sample) scores(estimate npmle.Estimate) core.Plan {
	score := func(i int) (float64, float64) {
		return intervalScores(estimate, s.halfOpen[i].Left, s.halfOpen[i].Right)
	}
	if s.steps != nil {
		score = s.lateScores()
	}
	logRank, early := make([]float64, len(s.given)), make([]float64, len(s.given))
	for i := range s.given {
		logRank[i], early[i] = score(i)
	}
	return core.Plan{Tables: []core.Table{{
		Name: "scores", PerRow: true, Key: core.Column{Numbers: logRank},
		Known: []core.Column{{Name: "log_rank", Numbers: logRank}, {Name: "early", Numbers: early}},
	}}}
}

// intervalScores are as in Fay, Statistics in Medicine 18 (1999).
func intervalScores(estimate npmle.Estimate, left, right float64) (logRank, early float64) {
	before, after := 1-estimate.At(left), 0.0
	if !math.IsInf(right, 1) {
		after = 1 - estimate.At(right)
	}
	if !(before > after) {
		return 0, 0
	}
	entropy := func(s float64) float64 { return s * math.Log(max(s, math.SmallestNonzeroFloat64)) }
	return (entropy(before) - entropy(after)) / (before - after), before + after - 1
}

// lateScores are a row's events less those expected while it was at risk.
func (s *sample) lateScores() func(row int) (logRank, early float64) {
	plain, weighted, weights := make([]float64, len(s.steps)), make([]float64, len(s.steps)), make([]float64, len(s.steps))
	for k := 1; k < len(s.steps); k++ {
		rate := s.steps[k].Events / max(s.steps[k].AtRisk, 1)
		weights[k] = math.Exp(-plain[k-1])
		plain[k], weighted[k] = plain[k-1]+rate, weighted[k-1]+weights[k]*rate
	}
	stepAt := func(t float64) int {
		return max(sort.Search(len(s.steps), func(k int) bool { return s.steps[k].Time > t })-1, 0)
	}
	return func(row int) (logRank, early float64) {
		u := s.given[row]
		first, last := stepAt(u.Entry), stepAt(u.Left)
		if u.IsExact() && u.Left > s.from {
			logRank, early = 1, weights[last]
		}
		return logRank - (plain[last] - plain[first]), early - (weighted[last] - weighted[first])
	}
}
