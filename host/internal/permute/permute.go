// Package permute tests whether two groups differ in the mean of a pair of scores.
//
// The statistic is Hotelling's, with each group's own covariance. So the test is exact if the groups
// are alike in every way, and holds in large samples if only the means are, as when one group is
// censored sooner (Chung and Romano, Journal of Multivariate Analysis 2016).
package permute

import (
	"math"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core/variate"
)

// moments are the sums over some units of 1, a, b, a², ab and b².
type moments [6]float64

func (m *moments) add(units, a, b float64) {
	for i, x := range [...]float64{1, a, b, a * a, a * b, b * b} {
		m[i] += units * x
	}
}

// statistic compares some units with the rest of all. It is about χ² with the given degrees of freedom.
func statistic(some, all moments) (chi2 float64, freedom int) {
	var a, b, aa, ab, bb float64
	for _, sign := range []float64{1, -1} {
		n := some[0]
		meanA, meanB := some[1]/n, some[2]/n
		a, b = a+sign*meanA, b+sign*meanB
		aa, ab, bb = aa+(some[3]/n-meanA*meanA)/n, ab+(some[4]/n-meanA*meanB)/n, bb+(some[5]/n-meanB*meanB)/n
		for i := range some {
			some[i] = all[i] - some[i]
		}
	}
	// A floor keeps the ratio finite where each group's scores are all alike.
	const least = 1e-9
	aa = max(aa, least*all[3]/(all[0]*all[0]))
	if !(aa > 0) {
		return 0, 1
	}
	if rest := bb - ab*ab/aa; rest > least*bb {
		return a*a/aa + (b-a*ab/aa)*(b-a*ab/aa)/rest, 2
	}
	return a * a / aa, 1
}

// Test returns the p-value. Each row stands for freq units, and the first so many rows are one group.
func Test(rng *rand.Rand, scores [2][]float64, freq []float64, first int) float64 {
	var some, all moments
	var fourths float64
	for i, units := range freq {
		a, b := scores[0][i], scores[1][i]
		if all.add(units, a, b); i < first {
			some.add(units, a, b)
		}
		fourths += units * a * a * a * a
	}
	seen, freedom := statistic(some, all)
	limit := math.Exp(-seen / 2)
	if freedom == 1 {
		limit = math.Erfc(math.Sqrt(seen / 2))
	}
	const many = 200 // units that count, in the smaller group
	if all[3]*all[3]/fourths*min(some[0], all[0]-some[0])/all[0] > many {
		return limit
	}

	permutations, beyond := min(max(20_000_000/len(freq), 999), 9999), 0
	for range permutations {
		if chi2, _ := statistic(choose(rng, scores, freq, some[0], all[0]), all); !(chi2 < seen*(1-1e-9)-1e-12) {
			beyond++
		}
	}
	return float64(1+beyond) / float64(1+permutations)
}

// choose returns the moments of so many random units. Of a row of very many it takes a binomial number.
func choose(rng *rand.Rand, scores [2][]float64, freq []float64, wanted, left float64) (m moments) {
	const few = 50
	for i, units := range freq {
		taken := 0.0
		if units > few {
			taken = max(min(variate.Binomial(rng, units, wanted/left), wanted), wanted-(left-units))
		}
		for k := 0.0; k < units && units <= few; k++ {
			if rng.Float64()*(left-k) < wanted-taken {
				taken++
			}
		}
		if wanted, left = wanted-taken, left-units; taken > 0 {
			m.add(taken, scores[0][i], scores[1][i])
		}
	}
	return m
}
