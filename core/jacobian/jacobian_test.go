package jacobian

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/fidhost/fidhost/core"
)

// byDefinition expands the frequencies, and takes every determinant with gonum.
func byDefinition(columns [][]float64, freq []float64, norm core.Norm) float64 {
	var units []int
	for row, f := range freq {
		units = append(units, slices.Repeat([]int{row}, int(f))...)
	}
	p, sum := len(columns), 0.0
	for _, tuple := range combin.Combinations(len(units), p) {
		square := mat.NewDense(p, p, nil)
		square.Apply(func(i, j int, _ float64) float64 { return columns[j][units[tuple[i]]] }, square)
		if det := math.Abs(mat.Det(square)); norm == core.L2 {
			sum += det * det // Cauchy-Binet
		} else {
			sum += det
		}
	}
	if norm == core.L2 {
		return math.Log(sum) / 2
	}
	return math.Log(sum)
}

func TestAgreesWithTheDefinition(t *testing.T) {
	rng, freq := rand.New(rand.NewPCG(1, 1)), []float64{1, 3, 1, 2, 1, 1, 4}
	for p := 1; p <= 4; p++ {
		columns, byRows, x := make([][]float64, p), []float64{}, 0.0
		for range freq {
			x += rng.Float64()
			for j := range columns { // powers are a Chebyshev system
				columns[j] = append(columns[j], math.Pow(x, float64(j)+0.5))
				byRows = append(byRows, math.Pow(x, float64(j)+0.5))
			}
		}
		for _, norm := range []core.Norm{core.LInfinity, core.L2} {
			want := byDefinition(columns, freq, norm)
			for name, got := range map[string]float64{
				"Matrix":  NewMatrix(freq, p, norm, Enough).Log(byRows),
				"Ordered": NewOrdered(freq, norm, columns[:p-1]...).Log(slices.Clone(columns[p-1])),
			} {
				if !(math.Abs(got-want) < 1e-9) {
					t.Errorf("%s, p = %d, norm %d: got %g, want %g", name, p, norm, got, want)
				}
			}
		}
		sampled := Matrix{freq: freq, p: p, tuples: Sample(freq, p, 40_000, rng)}
		if got, want := sampled.Log(byRows), byDefinition(columns, freq, core.LInfinity); p > 1 && math.Abs(got-want) > 0.04 {
			t.Errorf("a sample of tuples, p = %d: got %g, want %g", p, got, want)
		}
	}
}
