package special

import "math"

const expSteps = 256

// powersOfTwo holds 2^(j/expSteps).
var powersOfTwo = func() (table [expSteps]float64) {
	for j := range table {
		table[j] = math.Exp2(float64(j) / expSteps)
	}
	return table
}()

// ExpTo sets dst to the exponential of each of x, to within two units of the last place. It takes
// a third of the time of [math.Exp], which cannot be inlined.
func ExpTo(dst, x []float64) {
	const (
		high, low = 6.93147180369123816490e-01 / expSteps, 1.90821492927058770002e-10 / expSteps // ln 2 over the steps, in two parts
		shifter   = 3 << 51                                                                      // adding it rounds to a whole number, left in the last bits
	)
	dst = dst[:len(x)]
	for i, x := range x {
		if !(x > -700 && x < 700) {
			dst[i] = math.Exp(x)
			continue
		}
		shifted := x*(expSteps/math.Ln2) + shifter
		k, bits := shifted-shifter, math.Float64bits(shifted)
		r := x - k*high - k*low
		base := math.Float64frombits(math.Float64bits(powersOfTwo[bits%expSteps]) + bits/expSteps<<52)
		dst[i] = base + base*(r+r*r*(0.5+r*(1.0/6+r*(1.0/24))))
	}
}
