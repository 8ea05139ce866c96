package plateau

import (
	"math"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/npmle"
)

// inspected returns the limits for units that are each seen once, at even times from 0 to 10.
func inspected(t *testing.T, n int, cdf func(float64) float64) (*Limits, []npmle.Row, npmle.Estimate) {
	t.Helper()
	rng, rows := core.Seed{1}.Rand(), make([]npmle.Row, n)
	for i := range rows {
		time := 10 * float64(i+1) / float64(n)
		if rows[i] = (npmle.Row{Left: time, Right: math.Inf(1), Freq: 1}); rng.Float64() < cdf(time) {
			rows[i].Left, rows[i].Right = 0, time
		}
	}
	estimate, err := npmle.Fit(t.Context(), rows)
	if err != nil {
		t.Fatal(err)
	}
	return New(rows, estimate, 0.025), rows, estimate
}

func TestAPlateauHasItsBinomialDeviance(t *testing.T) {
	limits, rows, estimate := inspected(t, 1000, func(t float64) float64 { return min(t, 1) / 2 })
	deviance := func(moved func(time, height float64) float64) (sum float64) {
		for _, r := range rows {
			if r.Left == 0 {
				sum += 2 * math.Log(estimate.At(r.Right)/moved(r.Right, estimate.At(r.Right)))
			} else {
				sum += 2 * math.Log((1-estimate.At(r.Left))/(1-moved(r.Left, estimate.At(r.Left))))
			}
		}
		return sum
	}
	_, upper := limits.CDF(1)
	lower, _ := limits.CDF(9.9)
	raised := deviance(func(time, height float64) float64 {
		if time < 1 {
			return height
		}
		return max(height, upper)
	})
	lowered := deviance(func(time, height float64) float64 {
		if time > 9.9 {
			return height
		}
		return min(height, lower)
	})
	if cut := limits.forward.cut; !(math.Abs(raised-cut) < 1e-3 && math.Abs(lowered-cut) < 1e-3 && lower < 0.5 && 0.5 < upper) {
		t.Errorf("the plateau is from %v to %v, with deviances of %v and %v for a cut of %v", lower, upper, lowered, raised, cut)
	}
	if early, _ := limits.Quantile(0.49); !(early < 1) {
		t.Errorf("F reaches 0.49 at 0.98, and the lower limit of that is %v", early)
	}
}

func TestASteadyRiseHasNoLimits(t *testing.T) {
	limits, _, _ := inspected(t, 1000, func(t float64) float64 { return t / 10 })
	if lower, upper := limits.CDF(2); !math.IsNaN(lower) || !math.IsNaN(upper) {
		t.Errorf("got %v and %v", lower, upper)
	}
}
