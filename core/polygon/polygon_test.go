package polygon

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/drawtest"
)

var inf = math.Inf(1)

func rowsOf(triples ...[3]float64) (rows []censor.Row) {
	for _, t := range triples {
		rows = append(rows, censor.Row{Interval: censor.Interval{Left: t[0], Right: t[1]}, Freq: t[2]})
	}
	return rows
}

// byRejection draws every unit's error, and tries every pair of bounds for a vertex.
func byRejection(rng *rand.Rand, law Law, rows []censor.Row, rising bool) Polygon {
	type limit struct{ x, z, side float64 }
	for {
		var limits []limit
		for _, r := range rows {
			for range int(r.Freq) {
				z := law.Quantile(-rng.ExpFloat64(), false)
				limits = append(limits, limit{r.Left, z, -1}, limit{r.Right, z, 1})
			}
		}
		limits = slices.DeleteFunc(limits, func(l limit) bool { return math.IsInf(l.x, 0) })
		var p Polygon
		for i, a := range limits {
			for _, b := range limits[:i] {
				line := Line{a.x, a.z, (b.z - a.z) / (b.x - a.x)}
				if a.x != b.x && (!rising || line.Slope > 0) && !slices.ContainsFunc(limits, func(l limit) bool { return l.side*(line.At(l.x)-l.z) < -1e-9 }) {
					p = append(p, line)
				}
			}
		}
		if p != nil {
			rng.Shuffle(len(p), func(i, j int) { p[i], p[j] = p[j], p[i] })
			return p
		}
	}
}

func features(p Polygon, rising bool) []float64 {
	p = slices.DeleteFunc(slices.Clone(p), func(l Line) bool { return math.IsInf(l.Slope, 0) || rising && l.Slope <= 0 })
	least, greatest := p.Range(func(l Line) float64 { return l.At(0.3) })
	return []float64{p[0].Slope, p[0].Root(0), least, greatest, float64(len(p))}
}

func sample(t *testing.T, law Law, rows []censor.Row, rising bool, draws int, each func(Polygon)) {
	t.Helper()
	s, err := New(t.Context(), law, rows, rising, core.Seed{1})
	if err != nil {
		t.Fatal(err)
	}
	chain, err := s.Start(t.Context(), core.Seed{2})
	for i := 0; i < draws && err == nil; i++ {
		var p Polygon
		if p, err = chain.Next(t.Context()); err == nil {
			each(p)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestAgreesWithRejectionSampling(t *testing.T) {
	for name, c := range map[string]struct {
		law    Law
		rising bool
		rows   []censor.Row
	}{
		"doses":          {Logistic{}, false, rowsOf([3]float64{-inf, -1, 1}, [3]float64{-1, inf, 2}, [3]float64{-inf, 0, 1}, [3]float64{0, inf, 1}, [3]float64{-inf, 2, 2})},
		"separated":      {Normal{}, false, rowsOf([3]float64{-2, inf, 2}, [3]float64{-1, inf, 1}, [3]float64{-inf, 0, 2}, [3]float64{-inf, 1, 1})},
		"no response":    {Logistic{}, false, rowsOf([3]float64{0, inf, 2}, [3]float64{1, inf, 2}, [3]float64{3, inf, 2})},
		"rounded":        {Normal{}, true, rowsOf([3]float64{0, 1, 2}, [3]float64{1, 2, 1}, [3]float64{3, 4, 1})},
		"all the same":   {Normal{}, true, rowsOf([3]float64{0, 1, 4})},
		"inspected":      {Extreme{}, true, rowsOf([3]float64{-inf, 0, 1}, [3]float64{0, 1, 1}, [3]float64{0.5, 2, 1}, [3]float64{1, inf, 2})},
		"current status": {Extreme{}, true, rowsOf([3]float64{-inf, 0, 1}, [3]float64{0, inf, 1}, [3]float64{-inf, 2, 2}, [3]float64{1, inf, 1})},
	} {
		t.Run(name, func(t *testing.T) {
			const draws = 15_000
			var got, oracle [][]float64
			rng := core.Seed{3}.Rand()
			sample(t, c.law, c.rows, c.rising, draws, func(p Polygon) {
				got, oracle = append(got, features(p, c.rising)), append(oracle, features(byRejection(rng, c.law, c.rows, c.rising), c.rising))
			})
			drawtest.Compare(t, got, oracle)
		})
	}
}

func TestTheOrderOfRowsChangesNothing(t *testing.T) {
	rows := rowsOf([3]float64{0, 1, 2}, [3]float64{1, 2, 1}, [3]float64{-inf, 2, 1}, [3]float64{3, 4, 1})
	var lines [2]Polygon
	for i := range lines {
		sample(t, Normal{}, rows, true, 50, func(p Polygon) { lines[i] = append(lines[i], p...) })
		slices.Reverse(rows)
	}
	if !slices.Equal(lines[0], lines[1]) {
		t.Error("the polygons differ")
	}
}

func TestAnUnboundedPolygonEndsOnTheBoundsThatSeparate(t *testing.T) {
	sample(t, Normal{}, rowsOf([3]float64{0.1, inf, 3}, [3]float64{-inf, 0.7, 3}, [3]float64{-inf, 2, 3}), false, 200, func(p Polygon) {
		var roots []float64
		for _, line := range p {
			if math.IsInf(line.Slope, 1) {
				roots = append(roots, line.Root(0))
			}
		}
		if slices.Sort(roots); !slices.Equal(roots, []float64{0.1, 0.7}) {
			t.Fatalf("got %v", p)
		}
	})
}

func TestQuantilesInvertTheTails(t *testing.T) {
	for _, law := range []Law{Normal{}, Logistic{}, Extreme{}} {
		for _, z := range []float64{-300, -36, -34, -3, 0.2, 3, 6} {
			if got := law.Quantile(law.LogTail(z, z > 0), z > 0); math.Abs(got-z) > 1e-9 {
				t.Errorf("%T: %v came back as %v", law, z, got)
			}
			slope := (law.LogTail(z+1e-5, false) - law.LogTail(z-1e-5, false)) / 2e-5
			if want := math.Exp(law.LogPDF(z) - law.LogTail(z, false)); math.Abs(slope-want) > 1e-6*max(want, 1) {
				t.Errorf("%T: at %v the log tail has slope %v, want %v", law, z, slope, want)
			}
		}
	}
}

func TestKeepingMorePolygonsLeavesTheirDistribution(t *testing.T) {
	var rows []censor.Row
	for i := range 210 {
		x := float64(i) / 100
		rows = append(rows, rowsOf([3]float64{-inf, x, 1}, [3]float64{x, inf, 1})[i*i%(i/30+2)%2])
	}
	var draws [2][][]float64
	for k, fewest := range []int{3, 1} {
		s, err := New(t.Context(), Logistic{}, rows, false, core.Seed{1})
		if err != nil || s.fewest != 3 {
			t.Fatalf("got %+v, %v", s, err)
		}
		s.fewest = fewest
		chain, err := s.Start(t.Context(), core.Seed{uint64(fewest)})
		for len(draws[k]) < 6000 && err == nil {
			var p Polygon
			if p, err = chain.Next(t.Context()); err == nil {
				draws[k] = append(draws[k], features(p, false))
			}
		}
	}
	drawtest.Compare(t, draws[0], draws[1])
}
