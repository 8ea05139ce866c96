package equation

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// guesser proposes values for a parameter of which nothing is known. They are made of the data's own
// values, so that they follow a change of unit.
type guesser struct {
	*rand.Rand
	columns [][]float64
	y       []float64
	spread  float64 // of y about a curve
}

func (g guesser) from(values []float64) float64 { return values[g.IntN(len(values))] }

// size returns a typical value of a column, or a typical difference.
func (g guesser) size(values []float64) float64 {
	for range 10 {
		x := g.from(values)
		if g.IntN(2) == 0 {
			x -= g.from(values)
		}
		if x != 0 {
			return math.Abs(x)
		}
	}
	return 1
}

func (g guesser) guess(positive bool) float64 {
	x, column := math.Pow(10, g.NormFloat64()*0.6), g.y
	if len(g.columns) > 0 {
		column = g.columns[g.IntN(len(g.columns))]
	}
	switch kind := g.IntN(20); {
	case kind < 4: // a place among the values
		least, greatest := floats.Min(column), floats.Max(column)
		return signed(least+(greatest-least)*(1.2*g.Float64()-0.1), positive, g.IntN(8) == 0)
	case kind < 7: // a pure number
	case kind < 11:
		x *= g.size(column) / 2
	case kind < 15:
		x /= g.size(column)
	case kind < 18:
		x *= math.Pow(g.size(column), []float64{2, -2, -2, -3, -3, 3}[g.IntN(6)])
	default:
		x *= math.Pow(g.size(g.y), float64(2*g.IntN(2)-1)) * math.Pow(g.size(column), float64(g.IntN(3)-1))
	}
	return signed(x, positive, g.IntN(5) < 2)
}

// guessNoise is for a parameter that may shape or scale the noise.
func (g guesser) guessNoise(positive bool) float64 {
	switch x := math.Pow(10, g.NormFloat64()*0.5); g.IntN(6) {
	case 0, 1:
		return signed(x/2, positive, g.IntN(3) == 0)
	case 2:
		return x * math.Pow(g.spread, []float64{1, 1, 2, -1, -2}[g.IntN(5)])
	case 3:
		return signed(math.Log(x*g.spread), positive, false)
	}
	return g.guess(positive)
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
