package wavelet

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

func TestConformance(t *testing.T) {
	conformtest.Run(t, Model{}, conform.Case{CSV: "y\n1\n3\n2\n5\n9\n7\n8\n4\n6\n", Set: map[string]string{"wavelet": "haar"}})
}

func TestTheTransformIsOrthonormalAtAnyLength(t *testing.T) {
	rng := core.Seed{1}.Rand()
	for name, filter := range filters {
		for _, n := range []int{8, 9, 11, 64, 100, 127} {
			b, x := newBasis(filter, n), make([]float64, n)
			for i := range x {
				x[i] = rng.NormFloat64()
			}
			w, spare := slices.Clone(x), make([]float64, n)
			b.analyse(w, spare)
			length := floats.Norm(w, 2)
			if b.synthesise(w, spare); math.Abs(length-floats.Norm(x, 2)) > 1e-9 || !floats.EqualApprox(w, x, 1e-9) {
				t.Errorf("%s is not orthonormal at %d", name, n)
			}
			for k, parent := range b.parents[2:] {
				if parent < 1 || parent >= k+2 {
					t.Errorf("at %d, coefficient %d has the parent %d", n, k+2, parent)
				}
			}
		}
	}
}

func TestAgreesWithFullEnumeration(t *testing.T) {
	for name, w := range map[string][]float64{
		"faint":               {3, 1, 2.5, -1, 0.3, 3.5, 2, -0.7, 1, -0.2, 2.8, 0.4, -1.3, 0.1, 0.9, -0.5},
		"one great step":      {0, 1, 90, -1, 0.3, 3.5, 2, -0.7, 1, -0.2, 2.8, 0.4, -1.3, 0.1, 0.9, -0.5},
		"more than half real": {0, 9, 40, -31, 22, 35, -20, 17, 19, -0.2, 28, 0.4, -13, 0.1, 0.9, -0.5},
	} {
		t.Run(name, func(t *testing.T) {
			compareWithEnumeration(t, &series{unit: 1, basis: newBasis(filters["haar"], len(w)), w: w})
		})
	}
}

// The oracle lists every tree of 16 coefficients, with d and σ integrated out of equation (12).
func compareWithEnumeration(t *testing.T, s *series) {
	t.Helper()
	const n, draws, warmup = 16, 40_000, 100
	var weights []float64
	var trees []tree
	for set := 3; set < 1<<n; set += 4 {
		one, valid := tree{kept: make([]bool, n)}, true
		for k, w := range s.w {
			if one.kept[k] = set>>k&1 == 1; one.kept[k] {
				one.size, valid = one.size+1, valid && one.kept[k/2]
			} else {
				one.rss, one.jacobian = one.rss+w*w, one.jacobian+math.Abs(w)
			}
		}
		if free := float64(n - one.size); valid && one.size <= n/2 {
			trees = append(trees, one)
			weights = append(weights, one.jacobian/free*math.Gamma(free/2)*math.Pow(one.rss/2, -free/2)*math.Pow(2*math.Pi/n, float64(one.size)/2))
		}
	}
	rng := core.Seed{2}.Rand()
	pick, oracle := distuv.NewCategorical(weights, rng), make([][]float64, draws)
	for i := range oracle {
		one := trees[int(pick.Rand())]
		oracle[i] = make([]float64, n+1)
		oracle[i][n] = math.Sqrt(one.rss / distuv.ChiSquared{K: float64(n - one.size), Src: rng}.Rand())
		for k, w := range s.w {
			if one.kept[k] {
				oracle[i][k] = w + oracle[i][n]*rng.NormFloat64()
			}
		}
		s.basis.synthesise(oracle[i][:n], make([]float64, n))
	}

	path, _ := s.start(t.Context(), core.Seed{1}, 0)
	got, err := path.Draw(t.Context(), 1, warmup+draws)
	if err != nil {
		t.Fatal(err)
	}
	drawtest.Compare(t, got[warmup:], oracle)
}
