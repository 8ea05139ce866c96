package profile

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/special"
)

// Cut returns the deviance at which a limit is passed with probability tail at most.
//
// For a smooth quantity that is z², as usual. F(t) needs more when t is at an atom of F, since the
// data may then mislead on both the atom's mass and its place. The margin was set by simulation.
func Cut(tail float64) float64 {
	const margin = 1.3
	z := distuv.UnitNormal.Quantile(tail)
	return z*z + margin
}

// BandCut returns the deviance at which the limits of F(t) hold at every t at once.
//
// The hardest case is that of counts with no noise. The root of the deviance is then a
// standardised Brownian bridge between 1/n and 1 - 1/n, whose greatest size has the tail that
// Miller and Siegmund give (Biometrics 38, 1982).
func (p *Profile) BandCut(level float64) float64 {
	length := 2 * math.Log(max(p.units, 3))
	excess := func(z float64) float64 { return 1 - level - distuv.UnitNormal.Prob(z)*((z-1/z)*length+4/z) }
	const least, most = 1.5, 10
	z := float64(least)
	if excess(least) < 0 {
		z = special.Root(excess, least, excess(least), most, excess(most), 1e-9*(1-level))
	}
	return max(z*z, Cut((1-level)/2))
}

// Shares returns ascending parts of a cut, which end with the whole. Two samples that are compared
// may divide one cut between them, and each part pairs with its opposite.
func Shares(cut float64) []float64 {
	const count = 4
	shares, part := make([]float64, count), func(k int) float64 { return math.Sin((float64(k) + 0.5) / count * math.Pi / 2) }
	for k := range shares {
		shares[k] = cut * math.Pow(part(k)/part(count-1), 2)
	}
	return shares
}

// Difference returns the limits of a - b, from those of each at the [Shares] of a cut.
func Difference(a, b []Limits) Limits {
	d := Limits{math.Inf(1), math.Inf(-1)}
	for k := range a {
		other := b[len(b)-1-k]
		d = Limits{min(d.Lower, a[k].Lower-other.Upper), max(d.Upper, a[k].Upper-other.Lower)}
	}
	if math.IsNaN(d.Lower) || math.IsNaN(d.Upper) { // both are infinite, and their difference could be anything
		return Limits{math.Inf(-1), math.Inf(1)}
	}
	return d
}
