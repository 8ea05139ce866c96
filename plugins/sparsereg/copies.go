package sparsereg

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

const (
	// A predictor is a near copy of others if they leave less than this share of its variance.
	nearly = 0.025

	// The data have told a predictor from its near copies if its probability is above this.
	toldApart = 0.95

	mostNamed = 5 // predictors in a warning, and warnings of copies
)

// likeness is a predictor, and others that give all or nearly all of it as a linear function.
type likeness struct {
	predictor int
	others    []int
	left      float64 // the share of its variance that they leave
}

// likenessOf regresses a predictor on the terms of a fit, and names those that explain more than all leave.
func (s *search) likenessOf(j int, f *fit) likeness {
	slopes := s.productsWith(f, s.termsOf([]int{j})[0])
	f.Forward(slopes)
	l := likeness{predictor: j, left: 1 - floats.Dot(slopes, slopes)}
	f.Backward(slopes)
	for i, slope := range slopes {
		if slope*slope > max(l.left, collinear) {
			l.others = append(l.others, s.predictor[f.terms[i]])
		}
	}
	slices.Sort(l.others)
	return l
}

// likenesses returns the predictors that others stand in for. It looks at those that are
// reported or in the best model, and at any that the fit of them all passed over.
func (s *search) likenesses(reported []int, probability []float64) (found []likeness) {
	for j := 0; s.whole != nil && j < len(s.predictors); j++ {
		if !slices.Contains(s.whole.terms, slices.Index(s.predictor, j)) {
			found = append(found, s.likenessOf(j, s.whole))
		}
	}
	best := s.predictorsOf(s.best.terms)
	for _, j := range slices.Concat(best, reported) {
		inDoubt := slices.Contains(best, j) && s.anyOf([]int{j}, probability) < toldApart
		if s.whole != nil && !inDoubt {
			continue // any exact copy has been found
		}
		if l := s.likenessOf(j, s.fitOf(s.termsOf(s.controls(j)))); l.left <= collinear || l.left < nearly && inDoubt {
			found = append(found, l)
		}
	}
	return found
}

// copies warns once of each group of predictors that stand in for each other, and so share one probability.
func (s *search) copies(reported []int, probability []float64) (warnings []string) {
	named := map[int]bool{}
	for _, l := range s.likenesses(reported, probability) {
		if named[l.predictor] {
			continue
		}
		if len(warnings) == mostNamed {
			return append(warnings, "further predictors are copies or combinations of others too")
		}
		group := append(slices.Clone(l.others), l.predictor)
		for _, j := range group {
			named[j] = true
		}
		warnings = append(warnings, s.describe(l, s.anyOf(group, probability)))
	}
	return warnings
}

// anyOf returns the probability that at least one of some predictors matters.
func (s *search) anyOf(predictors []int, probability []float64) (sum float64) {
	for i, m := range s.models {
		if slices.ContainsFunc(m.terms, func(term int) bool { return slices.Contains(predictors, s.predictor[term]) }) {
			sum += probability[i]
		}
	}
	return sum
}

func (s *search) describe(l likeness, together float64) string {
	var names []string
	for _, j := range l.others[:min(len(l.others), mostNamed)] {
		names = append(names, s.predictors[j].name)
	}
	if more := len(l.others) - len(names); more > 0 {
		names = append(names, fmt.Sprint(more, " more"))
	}
	relation, telling := "a linear combination", "cannot"
	if len(names) == 1 {
		relation = "a copy or a rescaling"
	}
	if l.left > collinear {
		relation, telling = "nearly "+relation, "can hardly"
	}
	return fmt.Sprintf("predictor %s is %s of %s, so the data %s tell their effects apart, and they share their probability; "+
		"that at least one matters has probability %.2f. Leave one out with --set predictors=...",
		s.predictors[l.predictor].name, relation, strings.Join(names, ", "), telling, together)
}
