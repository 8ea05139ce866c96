package squares

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Guesser proposes values for a parameter of which nothing is known. They are made of the data's own
// values, so that they follow a change of unit.
type Guesser struct {
	rng     *rand.Rand
	columns [][]float64
	y       []float64

	Spread float64 // of y about a curve
}

// What a parameter may be, beside a column x.
const (
	aPlace     = iota // among its values
	aNumber           // with no unit
	aLength           // in its unit
	aRate             // in the inverse of that
	aPower            // in its square or cube, or their inverse
	aGradient         // in the unit of y or its inverse, and perhaps x's too
	aLogSpread        // the log of the noise's size
	aSpread           // that size, its square or their inverse
	likeACurve        // any of the first six
)

// These list what to guess, each as often as it is to be tried.
var (
	ofCurve = []int{
		aPlace, aPlace, aPlace, aPlace, aNumber, aNumber, aNumber, aLength, aLength, aLength, aLength,
		aRate, aRate, aRate, aRate, aPower, aPower, aPower, aGradient, aGradient,
	}
	ofNoise      = []int{aNumber, aNumber, aSpread, aLogSpread, likeACurve, likeACurve}
	powers       = []float64{2, -2, -2, -3, -3, 3}
	spreadPowers = []float64{1, 1, 2, -1, -2}
)

func oneOf[T any](rng *rand.Rand, values []T) T { return values[rng.IntN(len(values))] }

// chance is true so many times in so many.
func (g Guesser) chance(times, in int) bool { return g.rng.IntN(in) < times }

// factor is near 1, and its standard deviation is so many powers of ten.
func (g Guesser) factor(decades float64) float64 { return math.Pow(10, g.rng.NormFloat64()*decades) }

// size returns a typical value of a column, or a typical difference.
func (g Guesser) size(values []float64) float64 {
	const tries = 10
	for range tries {
		x := oneOf(g.rng, values)
		if g.chance(1, 2) {
			x -= oneOf(g.rng, values)
		}
		if x != 0 {
			return math.Abs(x)
		}
	}
	return 1
}

// OfCurve guesses a parameter of the curve.
func (g Guesser) OfCurve(positive bool) float64 {
	const decades, overhang = 0.6, 0.1 // a place may be beyond the column's range, by that share of it
	x, column := g.factor(decades), g.y
	if len(g.columns) > 0 {
		column = oneOf(g.rng, g.columns)
	}
	switch oneOf(g.rng, ofCurve) {
	case aPlace:
		least, greatest := floats.Min(column), floats.Max(column)
		return signed(least+(greatest-least)*((1+2*overhang)*g.rng.Float64()-overhang), positive, g.chance(1, 8))
	case aLength:
		x *= g.size(column) / 2
	case aRate:
		x /= g.size(column)
	case aPower:
		x *= math.Pow(g.size(column), oneOf(g.rng, powers))
	case aGradient:
		x *= math.Pow(g.size(g.y), oneOf(g.rng, []float64{-1, 1})) * math.Pow(g.size(column), oneOf(g.rng, []float64{-1, 0, 1}))
	}
	return signed(x, positive, g.chance(2, 5))
}

// OfNoise guesses a parameter that may shape or scale the noise.
func (g Guesser) OfNoise(positive bool) float64 {
	const decades = 0.5
	switch x := g.factor(decades); oneOf(g.rng, ofNoise) {
	case aNumber:
		return signed(x/2, positive, g.chance(1, 3))
	case aSpread:
		return x * math.Pow(g.Spread, oneOf(g.rng, spreadPowers))
	case aLogSpread:
		return signed(math.Log(x*g.Spread), positive, false)
	}
	return g.OfCurve(positive)
}

func signed(x float64, positive, negated bool) float64 {
	switch {
	case positive:
		return math.Abs(x)
	case negated:
		return -x
	}
	return x
}

// Improve guesses one parameter after another, and keeps each guess that is better. It first asks that of theta itself.
func Improve(theta []float64, loose []int, rounds int, guess func(j int) float64, isBetter func(theta []float64) bool) {
	isBetter(theta)
	for range rounds {
		for _, j := range loose {
			before := theta[j]
			if theta[j] = guess(j); !isBetter(theta) {
				theta[j] = before
			}
		}
	}
}
