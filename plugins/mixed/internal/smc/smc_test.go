package smc

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
)

func oneWay(groups ...[]float64) (rows []Row) {
	for level, values := range groups {
		for _, y := range values {
			rows = append(rows, Row{y, []float64{1}, []int{level}})
		}
	}
	return rows
}

func runs(t testing.TB, rows []Row, resolution float64, label byte, count, size int) []Run {
	t.Helper()
	g, err := NewDesign(rows, resolution)
	all := make([]Run, count)
	for r := 0; r < count && err == nil; r++ {
		all[r], err = g.Run(t.Context(), core.Seed{uint64(r), uint64(label)}.Derive("run"), size)
	}
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// inOrder returns the points run by run, so that a test's batches see how the runs differ.
func inOrder(all []Run, d int) (draws [][]float64) {
	for _, run := range all {
		draws = slices.AppendSeq(draws, slices.Chunk(run.Points, d))
	}
	return draws
}

// byRejection draws all of Z, and tries every three facets for a vertex.
func byRejection(rng *rand.Rand, rows []Row, resolution float64) []float64 {
	for {
		levels := []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		facets := [][]float64{{0, 0, -1, 0}}
		for _, row := range rows {
			u, e := levels[row.Levels[0]], rng.NormFloat64()
			facets = append(facets, []float64{1, u, e, row.Y + resolution*(0.5+1e-6*rng.Float64())}, []float64{-1, -u, -e, resolution*(0.5+1e-6*rng.Float64()) - row.Y})
		}
		var vertices [][]float64
		for _, three := range triples {
			a, b, c := facets[three[0]], facets[three[1]], facets[three[2]]
			det := func(i, j, k int) float64 {
				return a[i]*(b[j]*c[k]-b[k]*c[j]) - a[j]*(b[i]*c[k]-b[k]*c[i]) + a[k]*(b[i]*c[j]-b[j]*c[i])
			}
			whole := det(0, 1, 2)
			x := [3]float64{det(3, 1, 2) / whole, det(0, 3, 2) / whole, det(0, 1, 3) / whole}
			if math.Abs(whole) > 1e-9 && !slices.ContainsFunc(facets, func(f []float64) bool { return floats.Dot(f[:3], x[:]) > f[3]+1e-10 }) {
				vertices = append(vertices, slices.Clone(x[:]))
			}
		}
		if vertices != nil {
			x := vertices[rng.IntN(len(vertices))]
			if !slices.ContainsFunc(vertices, func(v []float64) bool { return v[1] >= 0 }) {
				x[1] = -x[1]
			}
			return []float64{x[0], max(x[1], 0), math.Round(max(x[2], 0)*1e12) / 1e12}
		}
	}
}

var triples = combin.Combinations(11, 3)

func TestAgreesWithRejectionSampling(t *testing.T) {
	for name, rows := range map[string][]Row{
		"distinct": oneWay([]float64{-1.3, 0}, []float64{0.4, 1.7}, []float64{-0.6}),
		"tied":     oneWay([]float64{0, 0.2}, []float64{1.1, 1.4}, []float64{-1.2}),
	} {
		t.Run(name, func(t *testing.T) {
			rng, oracle := core.Seed{9}.Rand(), make([][]float64, 8000)
			for i := range oracle {
				oracle[i] = byRejection(rng, rows, 1)
			}
			drawtest.Compare(t, inOrder(runs(t, rows, 1, 0, 50, 1000), 3), oracle)
		})
	}
}

// With no random effect and a fine resolution, the limits are those of least squares.
func TestARegressionHasStudentsLimits(t *testing.T) {
	var rows []Row
	x, y := mat.NewDense(12, 4, nil), mat.NewVecDense(12, nil)
	for i, rng := 0, (core.Seed{1}).Rand(); i < 12; i++ {
		rows = append(rows, Row{Y: rng.NormFloat64(), X: []float64{1, rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}})
		x.SetRow(i, rows[i].X)
		y.SetVec(i, rows[i].Y)
	}
	var beta, residuals mat.VecDense
	if err := beta.SolveVec(x, y); err != nil {
		t.Fatal(err)
	}
	residuals.MulVec(x, &beta)
	residuals.SubVec(y, &residuals)
	drawtest.Follows(t, "sd", drawtest.Column(inOrder(runs(t, rows, 1e-6, 0, 50, 200), 5), 4), func(p float64) float64 {
		return math.Sqrt(mat.Dot(&residuals, &residuals) / distuv.ChiSquared{K: 8}.Quantile(1-p))
	})
}

// The stated size must account for how much whole pools differ.
func TestTheEffectiveSizeIsHonest(t *testing.T) {
	rows := oneWay([]float64{-1.3, -0.9, -1.1}, []float64{0.4, 0.7, 0}, []float64{1.5, 1.1, 1.2}, []float64{-0.2, 0.3, -0.4})
	var shares, stated []float64
	for pool := range byte(30) {
		all, share := runs(t, rows, 0.1, pool, 12, 100), 0.0
		for r, weight := range Weights(all) {
			for point := range slices.Chunk(all[r].Points, 3) {
				if point[1] < 1.1 {
					share += weight / 100
				}
			}
		}
		shares, stated = append(shares, share), append(stated, Effective(all, 3))
	}
	p, variance := stat.MeanVariance(shares, nil)
	if actual := p * (1 - p) / variance; stat.Mean(stated, nil) > 1.5*actual {
		t.Errorf("pools are worth %.0f draws, and are said to be worth %.0f", actual, stat.Mean(stated, nil))
	}
}

// BenchmarkBaseline compares with rejection sampling, on data as coarse and few as that needs.
func BenchmarkBaseline(b *testing.B) {
	const draws = 5000
	rows, rng, start := oneWay([]float64{-1.3, 0}, []float64{0.4, 1.7}, []float64{-0.6}), core.Seed{1}.Rand(), time.Now()
	for range draws {
		byRejection(rng, rows, 0.1)
	}
	theirs, start := draws/time.Since(start).Seconds(), time.Now()
	ours := Effective(runs(b, rows, 0.1, 0, 100, 1000), 3) / time.Since(start).Seconds()
	b.ReportMetric(ours, "ESS/s")
	b.ReportMetric(theirs, "baseline-ESS/s")
	b.ReportMetric(ours/theirs, "times-baseline")
}
