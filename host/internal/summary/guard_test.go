package summary

import (
	"math"
	"testing"

	"github.com/fidhost/fidhost/core"
)

func TestALimitMovesAsFarAsItRestsOnInterpolation(t *testing.T) {
	for _, c := range []struct {
		name                   string
		gap, skew              float64 // the bounds are a gap apart, and then the upper one has a long tail
		lowerMoves, upperMoves bool
	}{
		{"close bounds", 0.5, 0, false, false},
		{"far bounds", 10, 0, true, true},
		{"after the last event", 0, 10, true, false},
	} {
		var d Draws
		rng := core.Seed{1}.Rand()
		for range 10_000 {
			lower := rng.NormFloat64()
			upper := lower + c.gap + c.skew*rng.ExpFloat64()
			d.Lower, d.Upper, d.Point = append(d.Lower, lower), append(d.Upper, upper), append(d.Point, (lower+upper)/2)
		}
		v := d.Interval(0.025)
		want, got := v, v.Guarded(d)
		if c.lowerMoves {
			want.Lower = v.LowerConservative
		}
		if c.upperMoves {
			want.Upper = v.UpperConservative
		}
		if math.Abs(got.Lower-want.Lower) > 1e-9 || math.Abs(got.Upper-want.Upper) > 1e-9 {
			t.Errorf("%s: got %+v, want %+v", c.name, got, want)
		}
	}
}
