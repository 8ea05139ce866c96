package weibull

import (
	"math"

	"github.com/fidhost/fidhost/core/special"
)

// inverse is Q, for rows in ascending order. Their log hazards e = log(-log(1-u)) are
// linear in log(x - location), with the shape as the slope.
func (f *family) inverse(rows []int, u, z []float64) bool {
	var e, r [3]float64
	for j, row := range rows {
		if e[j], r[j] = math.Log(-math.Log1p(-u[j])), f.spans[row]; j > 0 && e[j] <= e[j-1] {
			return false
		}
	}
	var shape, logD float64
	if f.known {
		logD = math.Log((f.least - f.location) / f.span)
		shape = (e[1] - e[0]) / (level(r[1], math.Exp(logD), logD) - level(r[0], math.Exp(logD), logD))
	} else {
		// The ratio of the two gaps rises with 1/shape, from that of the e themselves.
		near, far, ratio := e[1]-e[0], e[2]-e[0], math.Log((r[2]-r[0])/(r[1]-r[0]))
		if ratio <= math.Log(far/near) {
			return false
		}
		excess := func(x float64) float64 { return logExpm1(far*math.Exp(x)) - logExpm1(near*math.Exp(x)) - ratio }
		shape = math.Exp(-special.Crossing(excess, 0, 1, 1e-10))
		if logD = math.Log(r[1]-r[0]) - logExpm1(near/shape); r[0] > 0 {
			logD = math.Log(math.Exp(logD) - r[0])
		}
		if z[2] = math.Asinh(logD / 2); math.IsNaN(logD) { // the location would be above the least value
			return false
		}
	}
	levels := make([]float64, len(f.spans))
	z[0] = math.Log(shape * f.levels(levels, logD))
	_, all := f.logSums(levels, shape, logD)
	z[1] = all - math.Log(f.n) - (shape*levels[rows[0]] - e[0])
	return true
}

// logExpm1 returns log(exp(x) - 1) for any x > 0.
func logExpm1(x float64) float64 { return x + math.Log(-math.Expm1(-x)) }
