package main

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

func TestConformance(t *testing.T) { conformtest.Run(t, model{}) }

// The logarithms are 0, 1, 1 and 3. Least squares gives the slope 0.9, with Σ(x - x̄)² = 5 and a residual sum of squares of 0.7.
func TestTheSlopeFollowsStudentsDistribution(t *testing.T) {
	_, draws := conformtest.Draws(t, model{}, conform.Case{CSV: "x,y\n1,1\n2,2.718281828\n3,2.718281828\n4,20.08553692\n"}, 20_000)
	slopes := make([]float64, len(draws))
	for i, draw := range draws {
		slopes[i] = draw[1]
	}
	drawtest.Follows(t, "slope", slopes, distuv.StudentsT{Mu: 0.9, Sigma: math.Sqrt(0.7 / 2 / 5), Nu: 2}.Quantile)
}
