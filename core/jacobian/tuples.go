package jacobian

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// Tuples stand for all tuples of units. A sum over all, of something that is 0 when
// two units are of one row, is exp(LogScale) times the weighted sum over these.
type Tuples struct {
	Rows     [][]int // each ascending
	Weights  []float64
	LogScale float64
}

// Choose returns all the tuples of p different rows if there are at most k, and
// otherwise [Sample] of them. There must be at least p rows.
func Choose(freq []float64, p, k int, rng *rand.Rand) Tuples {
	if combin.LogGeneralizedBinomial(float64(len(freq)), float64(p)) > math.Log(float64(k)+0.5) {
		return Sample(freq, p, k, rng)
	}
	t := Tuples{Rows: combin.Combinations(len(freq), p)}
	for _, rows := range t.Rows {
		weight := 1.0
		for _, row := range rows {
			weight *= freq[row]
		}
		t.Weights = append(t.Weights, weight)
	}
	return t
}

// Sample returns k independent tuples of p different rows. Each row is drawn by its
// frequency from those that remain, and the weights correct for that.
func Sample(freq []float64, p, k int, rng *rand.Rand) Tuples {
	through := floats.CumSum(make([]float64, len(freq)), freq)
	units := through[len(freq)-1]
	logOrders, _ := math.Lgamma(float64(p + 1))
	t := Tuples{LogScale: float64(p)*math.Log(units) - logOrders - math.Log(float64(k))}
	for range k {
		var rows []int
		weight, left := 1.0, units
		for range p {
			unit := math.Floor(rng.Float64() * left)
			for _, taken := range rows {
				if unit >= through[taken]-freq[taken] {
					unit += freq[taken]
				}
			}
			row, _ := slices.BinarySearch(through, unit+1)
			place, _ := slices.BinarySearch(rows, row)
			rows, weight, left = slices.Insert(rows, place, row), weight*left/units, left-freq[row]
		}
		t.Rows, t.Weights = append(t.Rows, rows), append(t.Weights, weight)
	}
	return t
}
