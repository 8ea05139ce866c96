package equation

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// capTies limits the density of equal rows, if the equation can put a spike on them: at an edge whose shape is free, or by a
// noise that vanishes in those rows alone. The fiducial density would then have no finite integral. Equal values must
// have been rounded, to no more than the least gap between the values, so their density is at most 1 over that.
func (s *sample) capTies() {
	hasEdge := slices.ContainsFunc(s.edges[:], func(edge tape.Node) bool { return s.Uses(edge) != 0 })
	hasShape := s.Uses(s.slope)&^(1<<noiseVariable) != 0 && (s.scale < 0 || s.Uses(s.slope)&^(1<<noiseVariable|1<<s.scale) != 0)
	if !hasShape || !hasEdge && len(s.columns) == 0 {
		return
	}
	y := s.y[:s.exact]
	gap, found := leastGap(y)
	if !found {
		return
	}
	s.logCap = -math.Log(gap)
	least, greatest := floats.Min(y), floats.Max(y)
	for i, freq := range s.freq[:s.exact] {
		isAtAnEnd := y[i] == least || y[i] == greatest
		if freq > 1 && (isAtAnEnd || len(s.columns) > 0) {
			s.capped = append(s.capped, i)
		}
	}
}

// isSaturated reports whether the values are so few that a spike on any one of them has much of the density. No chain can
// follow it there.
func (d *density) isSaturated() bool { return d.fit.Endless && floats.Sum(d.freq) <= float64(d.p+1) }

// spikes warns of that, or if the best parameters reach the cap.
func (d *density) spikes() []string {
	const near = 0.1 // in the logarithm
	if d.isSaturated() {
		return []string{fmt.Sprintf("with %d parameters for so few values, the equation can put a spike on one of them; "+
			"the limits pass over that, and may be too narrow. Add rows, or fix a parameter with --set known", d.p)}
	}
	if d.capped == nil {
		return nil
	}
	l := d.newLikelihood()
	l.Set(d.fit.Best)
	l.Log()
	for _, i := range d.capped {
		if math.Log(l.density(i)) > d.logCap-near {
			return []string{fmt.Sprintf("%g like rows have exactly the value %g, which this equation explains by a spike there, so the limits are rough; "+
				"if the values were rounded, say how with --set resolution", d.freq[i], d.response[i])}
		}
	}
	return nil
}
