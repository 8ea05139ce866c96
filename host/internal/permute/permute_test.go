package permute

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgainstEverySplit(t *testing.T) {
	a, b := []float64{2, 0.5, 1.5, 1.5, -1, 0, -2, 0.3, -0.7, -0.7}, []float64{1, -1, 0, 0, 2, 0.5, -1, 0.1, 1, 1}
	chi2 := func(set uint) float64 {
		var some, all moments
		for i := range a {
			all.add(1, a[i], b[i])
			some.add(float64(set>>i&1), a[i], b[i])
		}
		x, _ := statistic(some, all)
		return x
	}
	var beyond, splits float64
	for set := range uint(1 << len(a)) {
		if bits.OnesCount(set) == 4 {
			if splits++; chi2(set) >= chi2(0b1111)-1e-9 {
				beyond++
			}
		}
	}
	merge := func(x []float64) []float64 { return slices.Concat(x[:3], x[4:9]) }
	got, want := Test(rand.New(rand.NewPCG(1, 2)), [2][]float64{merge(a), merge(b)}, []float64{1, 1, 2, 1, 1, 1, 1, 2}, 3), beyond/splits
	if math.Abs(got-want) > 4*math.Sqrt(want/9999) {
		t.Errorf("got %v, and all splits give %v", got, want)
	}
}

// With two values of the score the statistic is that of two proportions.
func TestManyUnits(t *testing.T) {
	scores := []float64{1, -1, 1, -1}
	z := 0.02 / math.Sqrt((0.51*0.49+0.49*0.51)/10_000)
	if got := Test(nil, [2][]float64{scores, scores}, []float64{5100, 4900, 4900, 5100}, 2); math.Abs(got-math.Erfc(z/math.Sqrt2)) > 1e-9 {
		t.Errorf("got %v", got)
	}
	if got := Test(rand.New(rand.NewPCG(1, 2)), [2][]float64{{0, 0}, {0, 0}}, []float64{5, 5}, 1); got != 1 {
		t.Errorf("with no event, got %v", got)
	}
}
