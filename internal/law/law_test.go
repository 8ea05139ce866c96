package law

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

type reference interface {
	CDF(float64) float64
	LogProb(float64) float64
}

func TestEachLawAgreesWithGonum(t *testing.T) {
	for ours, theirs := range map[Law]reference{
		Normal{}: distuv.UnitNormal, Gumbel{}: distuv.GumbelRight{Beta: 1}, Uniform{}: distuv.UnitUniform,
		Exponential{}: distuv.Exponential{Rate: 1}, Laplace{}: distuv.Laplace{Scale: 1},
		NewStudent(1): distuv.StudentsT{Sigma: 1, Nu: 1}, NewStudent(3.5): distuv.StudentsT{Sigma: 1, Nu: 3.5},
	} {
		for _, p := range []float64{1e-6, 0.1, 0.5, 0.8, 0.999} {
			z := At(ours, p)
			lower, upper := Tails(ours, z)
			got := []float64{theirs.CDF(z), lower, upper, ours.LogPDF(z), ours.Quantile(math.Log1p(-p), true)}
			if want := []float64{p, p, 1 - p, theirs.LogProb(z), z}; !floats.EqualApprox(got, want, 1e-8) {
				t.Errorf("%#v at %g: got %v, want %v", ours, p, got, want)
			}
		}
	}
}

// An equation's curve is its value at the median, and is simplified where that is 0.
func TestTheMedianOfASymmetricLawIsExactlyZero(t *testing.T) {
	for _, l := range []Law{Normal{}, Logistic{}, Laplace{}, NewStudent(1), NewStudent(4)} {
		if median := At(l, 0.5); median != 0 {
			t.Errorf("%#v: got %g", l, median)
		}
	}
}
