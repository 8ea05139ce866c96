package plain

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// CauchySlopes returns a source of draws of the slope in a regression with Cauchy errors, by
// random-walk Metropolis. The Jacobian is a constant over σ, so the density of the
// intercept, the slope and log σ is the likelihood. The step suits a σ near the one given.
func CauchySlopes(x, y []float64, sigma float64, rng *rand.Rand) func() float64 {
	centre, spread := stat.MeanStdDev(x, nil)
	likelihood := func(theta [3]float64) (log float64) {
		for i := range x {
			log += distuv.StudentsT{Mu: theta[0] + theta[1]*(x[i]-centre), Sigma: math.Exp(theta[2]), Nu: 1}.LogProb(y[i])
		}
		return log
	}
	step := 2.38 / math.Sqrt(3) * math.Sqrt(2/float64(len(x)))
	theta := [3]float64{stat.Mean(y, nil), 0, math.Log(sigma)}
	height := likelihood(theta)
	return func() float64 {
		next := theta
		for j, scale := range []float64{sigma, sigma / spread, 1} {
			next[j] += step * scale * rng.NormFloat64()
		}
		if h := likelihood(next); h-height > -rng.ExpFloat64() {
			theta, height = next, h
		}
		return theta[1]
	}
}
