package search

import (
	"fmt"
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
	if m.below == None {
		return theta[m.above]
	}
	return theta[m.above] - theta[m.below]
}

func (m mirror) keeps(theta []float64) bool { return m.side*m.gap(theta) >= 0 }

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
		other, relation := "0", ">"
		if m.side < 0 {
			relation = "<"
		}
		if m.below != None {
			other = names[m.below]
		}
		add(fmt.Sprint(names[m.above], " ", relation, " ", other))
	}
	for _, t := range s.turns {
		if t.amplitude != None {
			add(names[t.amplitude] + " > 0")
		}
		add(names[t.phase] + " within one turn")
	}
	return rules
}
