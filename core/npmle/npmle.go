// Package npmle computes the nonparametric maximum likelihood estimate of a
// distribution from intervals that hold its values (Turnbull, JRSS B 38, 1976).
package npmle

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core"
)

// Row stands for Freq values in (Left, Right]. An exact value has the float just below it as Left.
type Row struct{ Left, Right, Freq float64 }

// Estimate puts all its mass in the innermost intervals, (Left[j], Right[j]]: those
// from a left end to a right end with no end between.
type Estimate struct {
	Left, Right []float64
	CDF         []float64 // before each interval, and then 1

	// Converged says that the optimality conditions hold: no interval's derivative
	// of the log likelihood is above the number of units, to within a tolerance.
	Converged bool
}

// Fit alternates self-consistency steps with steps of the iterative convex minorant
// algorithm, as Wellner and Zhan do (JASA 92, 1997). The first alone needs thousands
// of iterations, and can seem to have converged where it has not.
func Fit(ctx context.Context, rows []Row) (Estimate, error) {
	const iterations = 2000
	e := innermost(rows)
	l := newLikelihood(rows, e)
	// A probability is a difference of two heights, so its rounding grows with the units.
	tolerance := 1e-8 + 1e-14*l.units
	for i := 0; i < iterations && !e.Converged; i++ {
		if err := core.Working(ctx); err != nil {
			return e, err
		}
		l.selfConsistent()
		if e.Converged = slices.Max(l.derivatives()) <= l.units*(1+tolerance); !e.Converged {
			l.convexMinorant()
		}
	}
	e.CDF = l.cdf
	return e, nil
}

func innermost(rows []Row) (e Estimate) {
	lefts, rights := make([]float64, len(rows)), make([]float64, len(rows))
	for i, r := range rows {
		lefts[i], rights[i] = r.Left, r.Right
	}
	slices.Sort(lefts)
	slices.Sort(rights)
	next := 0
	for _, right := range rights {
		first := next
		for next < len(lefts) && lefts[next] < right {
			next++
		}
		if next > first {
			e.Left, e.Right = append(e.Left, lefts[next-1]), append(e.Right, right)
		}
	}
	return e
}

// Within returns the innermost interval that has t strictly inside it, if one does.
func (e Estimate) Within(t float64) (j int, ok bool) {
	j = sort.Search(len(e.Right), func(j int) bool { return e.Right[j] > t })
	return j, j < len(e.Left) && e.Left[j] < t
}

// Mass returns the probability of an innermost interval.
func (e Estimate) Mass(j int) float64 { return e.CDF[j+1] - e.CDF[j] }

// At returns the estimate of F(t). The likelihood does not say how mass is spread
// inside an innermost interval: At spreads it evenly, or gives NaN if the interval
// has no end.
func (e Estimate) At(t float64) float64 {
	j, ok := e.Within(t)
	switch {
	case !ok:
		return e.CDF[j]
	case math.IsInf(e.Right[j], 1):
		return math.NaN()
	default:
		return e.CDF[j] + e.Mass(j)*(t-e.Left[j])/(e.Right[j]-e.Left[j])
	}
}
