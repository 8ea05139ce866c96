package staircase

// The two loops of a trade are a third of the time on a large frequency table, so
// kernel_amd64.s does them four rows at a time. Here they are in Go, for other
// processors and for the rows left over. All slices have one length.

// seriesInGo returns the sums of free·(z - z²/2 + z³/3) and of free·z⁴, where z is
// mass·(to - from)·reciprocal.
func seriesInGo(mass float64, to, from, reciprocal, free []float64) (series, quartic float64) {
	from, reciprocal, free = from[:len(to)], reciprocal[:len(to)], free[:len(to)]
	for j := range to {
		z := mass * (to[j] - from[j]) * reciprocal[j]
		square := z * z
		series += free[j] * (z + square*(z*(1.0/3)-0.5))
		quartic += free[j] * square * square
	}
	return series, quartic
}

// shiftInGo adds mass·(to - from) to marginal, and sets reciprocal to match.
func shiftInGo(mass float64, to, from, reciprocal, marginal []float64) {
	from, reciprocal, marginal = from[:len(to)], reciprocal[:len(to)], marginal[:len(to)]
	for j := range to {
		marginal[j] += mass * (to[j] - from[j])
		reciprocal[j] = 1 / marginal[j]
	}
}
