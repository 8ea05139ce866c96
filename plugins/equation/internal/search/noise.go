package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// normalSpread is the distance between the quartiles of a standard normal.
const normalSpread = 1.3489795003921634

// findWays returns the way in which G is to run with the noise at each point.
//
// That is the same at all of them if any parameters allow it, so that no scale is negative or crosses 0 among
// the data. G rises, unless it always falls when the parameters are positive; that makes a Weibull's shape so.
// Where the data decide the sign, as in sd*x*normal, each point keeps the way that it has at positive parameters.
func (c *climber) findWays() []float64 {
	const positiveTries, randomTries = 20, 200
	var ways []float64
	up, canAgree, theta := -1.0, false, make([]float64, c.problem.size())
	for try := 0; try < positiveTries || try < randomTries && !canAgree; try++ {
		for j := range theta {
			theta[j] = 1.1 + 0.9*c.search.Rand.Float64()
		}
		if try >= positiveTries {
			theta = c.search.Random()
		}
		c.equation.Set(theta)
		spreads := c.equation.Spreads(c.scratch)
		if floats.HasNaN(spreads) {
			continue
		}
		rising, falling := floats.Count(func(x float64) bool { return x > 0 }, spreads), floats.Count(func(x float64) bool { return x < 0 }, spreads)
		canAgree = canAgree || min(rising, falling) == 0 && max(rising, falling) > 0
		if rising >= falling && (try < positiveTries || ways == nil) {
			up = 1
		}
		if ways == nil {
			for _, spread := range spreads {
				ways = append(ways, sign(spread))
			}
		}
	}
	if ways == nil {
		return ones(len(c.scratch))
	} else if canAgree {
		return slices.Repeat([]float64{up}, len(ways))
	}
	return ways
}

// shapes returns the parameters of the noise, but for its scale.
func (c *climber) shapes() []int { return without(c.problem.Roles.Idle, c.problem.Scale) }

// setPlainScale gives a plain problem the likeliest scale for a sum of squares.
func (c *climber) setPlainScale(theta []float64, sum float64) {
	theta[c.problem.Scale] = 1
	c.equation.Set(theta)
	perUnit := math.Abs(c.equation.Spreads(c.scratch)[0]) / normalSpread
	theta[c.problem.Scale] = math.Sqrt(sum/floats.Sum(c.problem.All.Freq)) / perUnit
}

// fitNoise guesses the parameters that the curve leaves open, and keeps the curve where it is.
func (c *climber) fitNoise(theta []float64) {
	const rounds = 40
	p, shapes := c.problem, c.shapes()
	c.equation.Set(theta)
	curve := slices.Clone(c.equation.Heights())
	misses := floats.SubTo(make([]float64, len(curve)), p.All.Y, curve)
	guesser := c.search.Guesser
	guesser.Spread = cmp.Or(2*medianSize(misses), meanSize(misses), guesser.Spread)

	points := p.All
	points.Y, points.Curve = curve, c.equation
	restore, effort := squares.NewSearch(p.Roles, points).Projection, squares.Effort{Steps: 3 * min(len(shapes), 1), Share: 1e-3}

	best, least := slices.Clone(theta), forbidden
	guess := func(j int) float64 { return guesser.OfNoise(p.Roles.Positive[j]) }
	squares.Improve(theta, shapes, rounds, guess, func(theta []float64) bool {
		isBetter := least == forbidden
		for _, wider := range []float64{1, 4} { // a bounded noise may need the room
			c.matchSpread(theta, wider*guesser.Spread)
			restore.Descend(theta, p.Roles.Bent, effort)
			if own := c.cost(c.equation, theta); own.beats(least) {
				least, isBetter = own, true
				copy(best, theta)
			}
		}
		return isBetter
	})
	copy(theta, best)
}

// matchSpread sets the scale, if the noise alone fixes it, so that the points have a median spread.
func (c *climber) matchSpread(theta []float64, want float64) {
	const rounds, mostFactor, near = 60, 1e3, 1e-3 // the spread may be far from in proportion to the scale, as in exp(sd*normal)
	j := c.problem.Scale
	if j == None || slices.Contains(c.problem.Roles.Bent, j) {
		return
	}
	spreadAt := func(scale float64) float64 {
		theta[j] = scale
		c.equation.Set(theta)
		return medianSize(c.equation.Spreads(c.scratch))
	}
	for round, most := 0, mostFactor; round < rounds; round, most = round+1, math.Pow(most, 0.9) {
		scale := theta[j]
		halved, own := spreadAt(scale/2), spreadAt(scale)
		factor := min(max(want/own, 1/most), most)
		switch {
		case math.IsNaN(factor) || math.Abs(factor-1) < near:
			return
		case halved > own: // the scale is a rate
			theta[j] /= factor
		default:
			theta[j] *= factor
		}
	}
}

// leaveZero moves the noise's shape a little way from 0, if that fits as well. The barrier draws it there when the range
// has an edge on either side of 0, as for extreme values, and there the derivatives are lost to rounding.
func (c *climber) leaveZero(theta []float64) {
	const little, asWell = 0.01, 0.5
	for _, j := range c.shapes() {
		if was, log := theta[j], c.logAt(theta); math.Abs(was) < little {
			if theta[j] = math.Copysign(little, was); !(c.logAt(theta) > log-asWell) {
				theta[j] = was
			}
		}
	}
}
