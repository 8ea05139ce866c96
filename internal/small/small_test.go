package small

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestBothSolversAgreeWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 8; n++ {
		root, b := mat.NewDense(n, n+2, nil), make([]float64, n)
		root.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, root)
		for i := range b {
			b[i] = rng.NormFloat64()
		}
		var a mat.Dense
		var want mat.VecDense
		a.Mul(root, root.T())
		if err := want.SolveVec(&a, mat.NewVecDense(n, b)); err != nil {
			t.Fatal(err)
		}

		var factor Cholesky
		pivots, x, y := 1.0, slices.Clone(b), slices.Clone(b)
		for i := range n {
			pivots *= factor.Add(a.RawRowView(i))
		}
		factor.Forward(x)
		factor.Backward(x)
		det := Solve(slices.Clone(a.RawMatrix().Data), y, n)
		if !floats.EqualApprox(x, want.RawVector().Data, 1e-9) || !floats.EqualApprox(y, x, 1e-9) {
			t.Errorf("got %v and %v, want %v", x, y, want.RawVector().Data)
		}
		if want := mat.Det(&a); math.Abs(pivots/want-1) > 1e-9 || math.Abs(det/want-1) > 1e-9 {
			t.Errorf("the determinants are %g and %g, want %g", pivots, det, want)
		}
	}
}
