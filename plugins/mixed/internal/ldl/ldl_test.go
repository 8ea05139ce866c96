package ldl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The graphs run from no edges, through a sparse part with a tail, to a tail alone.
func TestTheFactorsSolveAsADenseMatrixDoes(t *testing.T) {
	const nodes, border = 120, 3
	rng := rand.New(rand.NewPCG(1, 2))
	for _, edges := range []int{0, 60, 200, 500, 4000} {
		var g Graph
		var sizes []int
		var pairs [][2]int
		for a := range nodes {
			sizes, pairs = append(sizes, 1+rng.IntN(3)), append(pairs, [2]int{a, a}, [2]int{a, nodes})
			g.Add(sizes[a])
		}
		for range edges {
			if a, b := rng.IntN(nodes), rng.IntN(nodes); a != b {
				pairs = append(pairs, [2]int{a, b})
				g.Join(int32(a), int32(b))
			}
		}
		p := Analyse(&g, border)
		first, dense, values := append(slices.Clone(p.First), p.N-border), mat.NewDense(p.N, p.N, nil), make([]float64, p.Size())
		sizes = append(sizes, border)
		set := func(i, j int, x float64) {
			values[p.Index(i, j)] = x
			dense.Set(i, j, x)
			dense.Set(j, i, x)
		}
		for _, pair := range append(pairs, [2]int{nodes, nodes}) {
			for k := range sizes[pair[0]] * sizes[pair[1]] {
				set(first[pair[0]]+k/sizes[pair[1]], first[pair[1]]+k%sizes[pair[1]], rng.NormFloat64())
			}
		}
		x := make([]float64, p.N)
		for j := range x {
			x[j] = rng.NormFloat64()
			set(j, j, math.Copysign(100, rng.NormFloat64()))
		}
		var want mat.VecDense
		if err := want.SolveVec(dense, mat.NewVecDense(p.N, x)); err != nil {
			t.Fatal(err)
		}

		p.Factor(values, make([]float64, p.N))
		p.Forward(values, x)
		for j := range x {
			x[j] /= values[p.Index(j, j)]
		}
		if p.Backward(values, x); !floats.EqualApprox(x, want.RawVector().Data, 1e-12) {
			t.Errorf("with %d edges the solution is off by %g", edges, floats.Distance(x, want.RawVector().Data, 2))
		}
	}
}
