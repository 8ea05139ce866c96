package equation

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// symmetry is a change of some parameters' order or signs that leaves the model as it is. One side of it is
// kept: that on which a parameter is above another, or above 0.
type symmetry struct {
	from  []int     // for each parameter, that whose value it takes
	signs []float64 // and the sign with which

	above, below int // below is -1 for 0
	side         float64
}

func (y symmetry) apply(theta []float64) []float64 {
	image := make([]float64, len(theta))
	for j := range image {
		image[j] = y.signs[j] * theta[y.from[j]]
	}
	return image
}

func (y symmetry) gap(theta []float64) float64 {
	if y.below < 0 {
		return theta[y.above]
	}
	return theta[y.above] - theta[y.below]
}

func (y symmetry) keeps(theta []float64) bool { return y.side*y.gap(theta) >= 0 }

// twins finds symmetries. It changes only the parameters that are not linear, and lets the others follow.
type twins struct {
	*likelihood
	theta   []float64 // in general position
	errors  []float64 // of the others
	shape   [3][]float64
	restore *projection

	found   []symmetry
	unalike [][]int // swaps that give the same model with quite other values of the rest
}

// findTwins looks about a chart's centre.
func findTwins(c *chart) *twins {
	t := &twins{likelihood: c.newLikelihood(), theta: slices.Clone(c.centre), errors: c.errors}
	for j := range t.theta {
		t.theta[j] *= 1 + 0.01*math.Sin(float64(1+j*j))
	}
	for a, j := range c.others { // near 0, any change of sign would seem to do nothing
		if !c.positive[j] && math.Abs(t.theta[j]) < c.knees[a]/100 {
			t.theta[j] = math.Copysign(c.knees[a]/100, t.theta[j])
		}
	}
	set(t.machine, t.theta)
	t.shape = [3][]float64{slices.Clone(t.machine.Column(c.curve)), slices.Clone(t.machine.Column(c.quartiles[0])), slices.Clone(t.machine.Column(c.quartiles[1]))}
	t.restore = newProjection(c.model, t.machine, t.shape[0], slices.Repeat([]float64{1}, len(c.y)))

	m := len(c.others)
	for a := range m {
		if !t.try(nil, []int{a}) {
			for b := a + 1; b < m; b++ {
				t.try(nil, []int{a, b})
			}
		}
	}
	t.trySwaps(nil, min(max(30/max(m, 1), 1), 3)) // the ways grow fast with both
	return t
}

// trySwaps tries each way to add so many more pairs of the others to a list.
func (t *twins) trySwaps(pairs []int, more int) {
	if pairs != nil && t.try(pairs, nil) || more == 0 {
		return
	}
	for a := range t.others {
		for b := a + 1; b < len(t.others) && (pairs == nil || a > pairs[len(pairs)-2]); b++ {
			if !slices.Contains(pairs, a) && !slices.Contains(pairs, b) {
				t.trySwaps(append(slices.Clip(pairs), a, b), more-1)
			}
		}
	}
}

// try reports whether some swaps and changes of sign among the others leave the model as it is.
func (t *twins) try(pairs, flips []int) bool {
	y := symmetry{from: make([]int, t.p), signs: slices.Repeat([]float64{1}, t.p), below: -1, side: 1}
	for j := range y.from {
		y.from[j] = j
	}
	clearest := -1.0
	for pair := range slices.Chunk(pairs, 2) {
		a, b := t.others[pair[0]], t.others[pair[1]]
		y.from[a], y.from[b] = b, a
		if gap := math.Abs(t.theta[a]-t.theta[b]) / math.Hypot(t.errors[pair[0]], t.errors[pair[1]]); gap > clearest {
			clearest, y.above, y.below = gap, b, a
		}
	}
	for _, a := range slices.Backward(flips) {
		y.signs[t.others[a]], y.above = -1, t.others[a]
	}
	image := y.apply(t.theta)
	if slices.ContainsFunc(t.found, func(other symmetry) bool { return y.signs[other.above] < 0 && other.below < 0 }) || !isFinite(t.restore.squares(image)) {
		return false
	}
	for k, node := range []tape.Node{t.curve, t.quartiles[0], t.quartiles[1]} {
		if !(floats.Distance(t.machine.Column(node), t.shape[k], 2) <= 1e-9*floats.Norm(t.shape[k], 2)) {
			return false
		}
	}
	for _, j := range t.linear {
		k := slices.IndexFunc(t.theta, func(x float64) bool { return math.Abs(math.Abs(image[j]/x)-1) < 1e-5 })
		if k < 0 {
			if pairs != nil {
				t.unalike = append(t.unalike, y.from)
			}
			return true
		}
		y.from[j], y.signs[j] = k, sign(image[j]/t.theta[k])
	}
	t.found = append(t.found, y)
	return true
}

// fold returns the twin of some parameters that is on the kept side of every symmetry.
func (t *twins) fold(theta []float64) []float64 {
	for range 20 {
		k := slices.IndexFunc(t.found, func(y symmetry) bool { return !y.keeps(theta) })
		if k < 0 {
			break
		}
		theta = t.found[k].apply(theta)
	}
	return theta
}

// note says which twin is reported.
func (t *twins) note() []string {
	var rules []string
	for _, y := range t.found {
		other, relation := "0", ">"
		if y.side < 0 {
			relation = "<"
		}
		if y.below >= 0 {
			other = t.parameters[y.below]
		}
		if rule := fmt.Sprint(t.parameters[y.above], " ", relation, " ", other); !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	if rules == nil {
		return nil
	}
	return []string{"some terms can swap places or change sign and give the same fit; this is the one with " + list(rules)}
}
