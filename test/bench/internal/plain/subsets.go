package plain

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// subsets is a linear model that keeps some of its terms. Its function gives the log weight of a
// choice of them, its residual sum of squares, and the degrees of freedom of that.
type subsets func(kept []bool) (log, rss, free float64)

// sigmas returns a source of draws of σ. For each, a Gibbs sweep offers to flip every term.
func (weigh subsets) sigmas(kept []bool, rng *rand.Rand) func() float64 {
	log, rss, free := weigh(kept)
	return func() float64 {
		for j := range kept {
			kept[j] = !kept[j]
			if l, r, f := weigh(kept); rng.Float64()*(1+math.Exp(log-l)) < 1 {
				log, rss, free = l, r, f
			} else {
				kept[j] = !kept[j]
			}
		}
		return math.Sqrt(rss / distuv.ChiSquared{K: free, Src: rng}.Rand())
	}
}

// SparseSigmas draws σ under equation (13) of the review. The errors of y must be about 1.
func SparseSigmas(predictors [][]float64, y []float64, rng *rand.Rand) func() float64 {
	n, response := float64(len(y)), mat.NewVecDense(len(y), y)
	return subsets(func(kept []bool) (log, rss, free float64) {
		columns := slices.Repeat([]float64{1}, len(y))
		for j, x := range predictors {
			if kept[j] {
				columns = append(columns, x...)
			}
		}
		size := len(columns) / len(y)
		x := mat.NewDense(size, len(y), columns).T()
		var beta, residuals mat.VecDense
		if beta.SolveVec(x, response) != nil {
			return math.Inf(-1), 0, 0
		}
		residuals.MulVec(x, &beta)
		residuals.SubVec(response, &residuals)
		rss, free = mat.Dot(&residuals, &residuals), n-float64(size)
		log, _ = math.Lgamma(free / 2)
		models := combin.LogGeneralizedBinomial(float64(len(kept)), float64(size-1))
		return log - (free-1)/2*math.Log(math.Pi*rss) - float64(size)/2*math.Log(n) - models, rss, free
	}).sigmas(make([]bool, len(predictors)), rng)
}

// HaarSigmas draws σ under equation (12) of the review. The errors of y must be about 1, and its
// length a power of two.
func HaarSigmas(y []float64, rng *rand.Rand) func() float64 {
	n, w := len(y), slices.Clone(y)
	for half := n / 2; half > 0; half /= 2 {
		finer := slices.Clone(w[:2*half])
		for k := range half {
			w[k], w[half+k] = (finer[2*k]+finer[2*k+1])/math.Sqrt2, (finer[2*k]-finer[2*k+1])/math.Sqrt2
		}
	}
	least := make([]bool, n)
	least[0], least[1] = true, true
	return subsets(func(kept []bool) (log, rss, free float64) {
		jacobian, isTree := 0.0, kept[0] && kept[1]
		for k := range w {
			if kept[k] {
				isTree = isTree && kept[k/2]
			} else {
				rss, free, jacobian = rss+w[k]*w[k], free+1, jacobian+math.Abs(w[k])
			}
		}
		if !isTree || free < float64(n)/2 {
			return math.Inf(-1), 0, 0
		}
		log, _ = math.Lgamma(free / 2)
		return log + math.Log(jacobian/free) - free/2*math.Log(rss/2) + (float64(n)-free)/2*math.Log(2*math.Pi/float64(n)), rss, free
	}).sigmas(least, rng)
}
