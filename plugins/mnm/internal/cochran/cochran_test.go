package cochran

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
)

var x, ones = []float64{3, 9, -4, 12, 5, 1}, slices.Repeat([]float64{1}, 6)

func TestWithNoErrorTheLimitsAreStudents(t *testing.T) {
	f, n := New(x, slices.Repeat([]float64{1e-6}, 6), ones), 6.0
	mean, sd := stat.MeanStdDev(x, nil)
	for _, p := range []float64{0.025, 0.5, 0.9} {
		student := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(p)
		for name, pair := range map[string][2]float64{
			"mean": {f.Mean(p), mean + student*sd/math.Sqrt(n)},
			"next": {f.Next(p), mean + student*sd*math.Sqrt(1+1/n)},
			"sd":   {f.SD(p), sd * math.Sqrt((n-1)/distuv.ChiSquared{K: n - 1}.Quantile(1-p))},
		} {
			if math.Abs(pair[0]-pair[1]) > 1e-5 {
				t.Errorf("%s at %g: got %v, want %v", name, p, pair[0], pair[1])
			}
		}
	}
}

func TestTheDrawsFollowTheSolvedLimits(t *testing.T) {
	f, rng := New(x, []float64{2, 8, 6, 9, 3, 4}, ones), core.Seed{1}.Rand()
	var means, nexts []float64
	for range 20_000 {
		mean, _, next := f.Draw(rng)
		means, nexts = append(means, mean), append(nexts, next)
	}
	drawtest.Follows(t, "mean", means, f.Mean)
	drawtest.Follows(t, "next", nexts, f.Next)
	if f.SD(0.025) != 0 {
		t.Errorf("these means could be equal, and the lower limit of their sd is %v", f.SD(0.025))
	}
}

func TestOnlyAHeavyTailWidensTheLimits(t *testing.T) {
	const n = 100
	ones := slices.Repeat([]float64{1}, n)
	for name, heavy := range map[string]bool{"normal": false, "skewed": true, "symmetric": true} {
		quantile := map[string]func(float64) float64{
			"normal": distuv.UnitNormal.Quantile, "skewed": distuv.Exponential{Rate: 1}.Quantile, "symmetric": distuv.StudentsT{Sigma: 1, Nu: 2}.Quantile,
		}[name]
		x := make([]float64, n)
		for i := range x {
			x[i] = quantile((float64(i) + 0.5) / n)
		}
		f := New(x, slices.Repeat([]float64{1e-6}, n), ones)
		chiSquared := stat.StdDev(x, nil) * math.Sqrt((n-1)/distuv.ChiSquared{K: n - 1}.Quantile(0.025))
		if widened := f.SD(0.975) > 1.01*chiSquared; f.Heavy != heavy || widened != heavy {
			t.Errorf("%s: Heavy is %v, and the upper limit %.3f beside the chi-squared one of %.3f", name, f.Heavy, f.SD(0.975), chiSquared)
		}
	}
}
