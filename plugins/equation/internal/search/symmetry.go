package search

import (
	"fmt"
	"math"
	"slices"
)

// Symmetries are the changes of the parameters that leave the model as it is. Of each set of twins that they make, one is kept.
type Symmetries struct {
	mirrors []mirror
	turns   []turn
}

// mirror is a change of some parameters' order or signs. One side of it is kept: that on which a parameter is
// above another, or above 0.
type mirror struct {
	from  []int     // for each parameter, that whose value it takes
	signs []float64 // and the sign with which

	above, below int // below is None for 0
	side         float64
	bySize       bool // their signs are passed over
}

// identity returns the mirror that changes none of p parameters.
func identity(p int) mirror {
	m := mirror{from: make([]int, p), signs: ones(p), above: None, below: None, side: 1}
	for j := range m.from {
		m.from[j] = j
	}
	return m
}

func (m mirror) apply(theta []float64) []float64 {
	image := make([]float64, len(theta))
	for j := range image {
		image[j] = m.signs[j] * theta[m.from[j]]
	}
	return image
}

func (m mirror) gap(theta []float64) float64 {
	switch {
	case m.below == None:
		return theta[m.above]
	case m.bySize:
		return math.Abs(theta[m.above]) - math.Abs(theta[m.below])
	}
	return theta[m.above] - theta[m.below]
}

func (m mirror) keeps(theta []float64) bool { return m.side*m.gap(theta) >= 0 }

// sideOf returns the side that the user's start means. If that does not say, it is the side of the mode that the start led to.
func (m mirror) sideOf(given map[int]float64, mode []float64) float64 {
	start := slices.Repeat([]float64{math.NaN()}, len(mode))
	for j, x := range given {
		start[j] = x
	}
	if gap := m.gap(start); gap < 0 || gap > 0 {
		return sign(gap)
	}
	return sign(m.gap(mode))
}

// passesInfinity reports whether two parameters that swap are positive at the first mode, and of unlike signs at another. A long
// time constant does that, and it should not then take the place of the short one.
func (m mirror) passesInfinity(modes []mode) bool {
	return m.below != None && min(modes[0].centre[m.above], modes[0].centre[m.below]) > 0 &&
		slices.ContainsFunc(modes, func(other mode) bool { return other.centre[m.above]*other.centre[m.below] < 0 })
}

// Keep reports whether some parameters, to which the equation is set, are the kept twin.
func (s Symmetries) Keep(e Equation, theta []float64) bool {
	return !slices.ContainsFunc(s.mirrors, func(m mirror) bool { return !m.keeps(theta) }) &&
		!slices.ContainsFunc(s.turns, func(t turn) bool { return !t.keeps(e, theta) })
}

// fold returns the kept twin of some parameters.
func (s Symmetries) fold(e Equation, theta []float64) []float64 {
	const mostMoves = 20 // which sort six like terms
	for range mostMoves {
		k := slices.IndexFunc(s.mirrors, func(m mirror) bool { return !m.keeps(theta) })
		if k < 0 {
			break
		}
		theta = s.mirrors[k].apply(theta)
	}
	for _, t := range s.turns {
		theta = t.fold(e, theta)
	}
	return theta
}

// Rules says which twin is kept, in the names of the parameters.
func (s Symmetries) Rules(names []string) (rules []string) {
	add := func(rule string) {
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	for _, m := range s.mirrors {
		name := func(j int) string { return map[bool]string{false: names[j], true: "|" + names[j] + "|"}[m.bySize] }
		other, relation := "0", ">"
		if m.side < 0 {
			relation = "<"
		}
		if m.below != None {
			other = name(m.below)
		}
		add(fmt.Sprint(name(m.above), " ", relation, " ", other))
	}
	for _, t := range s.turns {
		if t.amplitude != None {
			add(names[t.amplitude] + " > 0")
		}
		add(names[t.phase] + " within one turn")
	}
	return rules
}
