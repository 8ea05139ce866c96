package reml

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
)

// lopsided has levels of very unequal sizes, crossed at random.
func lopsided(t *testing.T, formula string) *Model {
	t.Helper()
	const n = 40
	rng := core.Seed{1}.Rand()
	columns := []core.Column{{Name: "y"}, {Name: "a", Role: "predictors"}, {Name: "b", Role: "predictors"}, {Name: "x", Role: "predictors"}}
	for i := range n {
		a, b, x := math.Floor(math.Sqrt(float64(i))), float64(rng.IntN(4)), rng.NormFloat64()
		for j, value := range []float64{math.Sin(a)*(1+x) + b/2 + rng.NormFloat64(), a, b, x} {
			columns[j].Numbers = append(columns[j].Numbers, value)
		}
	}
	data := core.Data{Columns: columns, Freq: slices.Repeat([]float64{1}, n)}
	design, err := regress.NewDesign(data, "predictors", core.Options{Texts: map[string]string{"formula": formula}})
	if err != nil {
		t.Fatal(err)
	}
	m, err := New(design, data.Freq)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// denseDensity is that of λ as the package's doc defines it, on the error contrasts K.
func denseDensity(m *Model, lambda []float64) float64 {
	n, p := len(m.design.Y), m.fixed.Width
	x := mat.NewDense(n, p, nil)
	for i := range n {
		x.SetRow(i, m.fixed.Row(i))
	}
	var qr mat.QR
	var q, y mat.Dense
	qr.Factorize(x)
	qr.QTo(&q)
	k := q.Slice(0, n, p, n)
	y.Mul(k.T(), mat.NewDense(n, 1, m.design.Y))

	parts, w := []*mat.Dense{new(mat.Dense)}, new(mat.Dense) // the derivatives of Σ, and Σ/σ²
	parts[0].Mul(k.T(), k)
	w.CloneFrom(parts[0])
	for _, e := range m.effects {
		for at, value := range e.block(lambda) {
			whole, part := mat.NewDense(n, n, nil), new(mat.Dense)
			for i := range n * n {
				if e.Index[i/n] == e.Index[i%n] {
					whole.Set(i/n, i%n, e.basis.Row(i / n)[at/e.basis.Width]*e.basis.Row(i % n)[at%e.basis.Width])
				}
			}
			part.Product(k.T(), whole, k)
			w.Apply(func(i, j int, v float64) float64 { return v + value*part.At(i, j) }, w)
			parts = append(parts, part)
		}
	}
	var factor mat.Cholesky
	var solved, gram mat.Dense
	if !factor.Factorize(mat.NewSymDense(n-p, w.RawMatrix().Data)) || factor.SolveTo(&solved, &y) != nil {
		return math.Inf(-1)
	}
	columns := mat.NewDense(n-p, len(parts), nil)
	for j, part := range parts {
		columns.Slice(0, n-p, j, j+1).(*mat.Dense).Mul(part, &solved)
	}
	gram.Mul(columns.T(), columns)
	jacobian, _ := mat.LogDet(&gram)
	return (jacobian - factor.LogDet() - m.freedom()*math.Log(mat.Dot(y.ColView(0), solved.ColView(0)))) / 2
}

func TestTheDensityIsThatOfDenseMatrices(t *testing.T) {
	for _, formula := range []string{"y ~ (1|a)", "y ~ x + (1|a) + (1|b)", "y ~ (1|a/b)", "y ~ x + (x||a)", "y ~ x + (x|a) + (1|b)", "y ~ (0 + factor(x > 0)||b) + (1|b)"} {
		m := lopsided(t, formula)
		if _, err := m.stratify(t.Context()); err != nil {
			t.Fatal(err)
		}
		s, rng, z := m.newSolver(), core.Seed{2}.Rand(), make([]float64, m.Dim())
		var gaps []float64
		negative := 0
		for range 60 {
			for j := range z {
				z[j] = 1.5*rng.NormFloat64() - 1
			}
			got := s.logDensity(z) - s.place(z)
			want := denseDensity(m, s.lambda)
			if math.IsInf(got, -1) != math.IsInf(want, -1) {
				t.Fatalf("%s: at %v the log density is %g, want %g", formula, s.lambda, got, want)
			} else if math.IsInf(got, -1) {
				continue
			}
			if gaps = append(gaps, got-want); s.lambda[0] < 0 {
				negative++
			}
		}
		if spread := slices.Max(gaps) - slices.Min(gaps); !(spread < 1e-6) || negative == 0 {
			t.Errorf("%s: the log densities differ by up to %g, at points of which %d have a negative variance", formula, spread, negative)
		}
	}
}
