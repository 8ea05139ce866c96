package special

import "math"

// small is the greatest count for which a distribution function is summed term
// by term, which is several times quicker than the incomplete beta or gamma.
const small = 128

// choose[m][j] is the binomial coefficient, and reciprocalFactorial[j] is 1/j!.
var choose, reciprocalFactorial = func() (choose [small + 1][]float64, reciprocal [small + 1]float64) {
	factorial := 1.0
	for m := range choose {
		factorial *= float64(max(m, 1))
		reciprocal[m] = 1 / factorial
		choose[m] = make([]float64, m+1)
		choose[m][0], choose[m][m] = 1, 1
		for j := 1; j < m; j++ {
			choose[m][j] = choose[m-1][j-1] + choose[m-1][j]
		}
	}
	return choose, reciprocal
}()

// BinomialCDF returns P(X ≤ x) for X ~ Binomial(trials, p), where x and trials
// are whole numbers. It is built for speed, and its error is absolute: for a far
// tail to relative precision use [BetaTails].
func BinomialCDF(x, trials, p float64) float64 {
	switch {
	case x < 0:
		return 0
	case x >= trials:
		return 1
	case !(x >= 0 && trials <= small && p >= 0 && p <= 1):
		_, upper := BetaTails(x+1, trials-x, p)
		return upper
	case 2*x < trials:
		return min(1, binomialSum(int(x), int(trials), p, 1-p))
	default:
		return max(0, 1-binomialSum(int(trials-x-1), int(trials), 1-p, p))
	}
}

// binomialSum returns the sum of choose(m, j) pʲ qᵐ⁻ʲ over j ≤ x.
func binomialSum(x, m int, p, q float64) float64 {
	sum, power := 0.0, 1.0
	for _, c := range choose[m][:x+1] {
		sum = sum*q + c*power
		power *= p
	}
	for k := m - x; k > 0; k >>= 1 {
		factor := [2]float64{1, q} // an index is cheaper than a mispredicted branch
		sum *= factor[k&1]
		q *= q
	}
	return sum
}

// BinomialLogPMF returns log P(X = x) for X ~ Binomial(trials, p), where x and
// trials are whole numbers.
func BinomialLogPMF(x, trials, p float64) float64 {
	switch {
	case !(p >= 0 && p <= 1 && trials >= 0) || math.IsNaN(x):
		return math.NaN()
	case x < 0 || x > trials || p == 0 && x > 0 || p == 1 && x < trials:
		return math.Inf(-1)
	case trials == 0:
		return 0
	case x == 0:
		return trials * math.Log1p(-p)
	case x == trials:
		return trials * math.Log(p)
	}
	return logBinomial(x, trials-x, p, 1-p)
}

// PoissonCDF returns P(X ≤ x) for X ~ Poisson(mean), where x is a whole number.
func PoissonCDF(x, mean float64) float64 {
	if x < 0 {
		return 0
	}
	if !(x <= small && mean >= 0 && mean < 700) {
		_, upper := GammaTails(x+1, mean)
		return upper
	}
	sum := 0.0
	for j := int(x); j >= 0; j-- {
		sum = sum*mean + reciprocalFactorial[j]
	}
	return min(1, sum*math.Exp(-mean))
}

// PoissonLogPMF returns log P(X = x) for X ~ Poisson(mean), where x is a whole
// number.
func PoissonLogPMF(x, mean float64) float64 {
	switch {
	case !(mean >= 0) || math.IsNaN(x):
		return math.NaN()
	case x == 0:
		return -mean
	case x < 0 || mean == 0 || math.IsInf(mean, 1):
		return math.Inf(-1)
	}
	return -stirling(x) - logRoot2Pi - math.Log(x)/2 - deviance(x, mean, x-mean)
}
