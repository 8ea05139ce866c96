package summary

import (
	"testing"

	"github.com/fidhost/fidhost/core"
)

func TestRanks(t *testing.T) {
	// Row 0 is lowest, row 3 highest, and the 100 units of rows 1 and 2 are alike.
	rng, centres := core.Seed{1}.Rand(), []float64{-100, 0, 0, 100}
	got := Ranks([]float64{1, 99, 1, 1}, func(row int) []float64 {
		draws := make([]float64, 1000)
		for i := range draws {
			draws[i] = centres[row] + rng.NormFloat64()
		}
		return draws
	}, 0.1, rng)
	if got[0].Upper != 1 || got[3].Lower != 102 {
		t.Errorf("the ends have the ranks %+v and %+v", got[0], got[3])
	}
	for _, v := range got[1:3] { // uniform from 2 to 101
		if v.Lower < 7 || v.Lower > 15 || v.Upper < 88 || v.Upper > 96 || v.Estimate < 45 || v.Estimate > 58 {
			t.Errorf("one of the like units has the rank %+v", v)
		}
	}
}
