package gamma

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
)

// fromIntervals gives a density the likelihood of a sample with fewer than two exact values, and
// leaves its Jacobian to [censor.Adjust]. The coordinates are log α, and the log of the mean over a typical end,
// in a unit that shrinks with the spread.
func fromIntervals(d *core.Density, s censor.Sample) error {
	if s.Censored == nil {
		return s.Need(2, "Add values")
	}
	ends, lastLeft, firstRight := slices.Clone(s.Exact), 0.0, math.Inf(1)
	for _, x := range s.Exact {
		lastLeft, firstRight = x, x
	}
	for _, r := range s.Censored {
		ends, lastLeft, firstRight = append(ends, r.Left, r.Right), max(lastLeft, r.Left), min(firstRight, r.Right)
	}
	if lastLeft <= firstRight {
		return core.Refuse("all the rows could have the same true value, so the shape cannot be estimated; for what can still be said, use --model intervalcensor")
	}
	ends = slices.DeleteFunc(ends, func(x float64) bool { return x <= 0 || math.IsInf(x, 1) })
	slices.Sort(ends)
	typical := ends[len(ends)/2]
	spread := max(ends[3*len(ends)/4]-ends[len(ends)/4], lastLeft-firstRight) / typical
	logTypical, unit := math.Log(typical), min(10*spread, 1)
	likely := -2 * math.Log(unit) // a log shape

	d.Starts = []float64{likely, 0}
	d.Evaluate = func(_ context.Context, points core.Points, dst []float64) error {
		for z := range slices.Chunk(points.At, 2) {
			out, theta := dst[:2], dst[2:][:width]
			if dst = dst[2+width:]; math.Abs(z[0]-likely) > 30 {
				out[0] = math.Inf(-1)
				continue
			}
			// With a small shape the mean is far above the typical value, whose log is about 0.7/α lower.
			shape := math.Exp(z[0])
			logMean := logTypical + z[1]*(unit+1/shape)
			set(theta, shape, z[0]-logMean, logMean)
			out[0] = s.LogProbability(func(x float64) (lower, upper float64) { return tails(theta, x) })
			for i, x := range s.Exact {
				out[0] += s.Freq[i] * logPDF(theta, 0, x)
			}
		}
		return nil
	}
	return nil
}

// hazard is a [censor.Hazard]. The spread is that of log x, whose variance is within 3% of
// 1/α² + 1/(α + ½).
func hazard(theta []float64, x float64, upper bool) (rate, steepness float64) {
	tail, above := tails(theta, x)
	if upper {
		tail = above
	}
	shape := theta[shapeAt]
	return logPDF(theta, 0, x) - math.Log(tail), -math.Log(1/(shape*shape)+1/(shape+0.5)) / 2
}
