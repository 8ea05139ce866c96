package equation

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// checkRange refuses a value beyond an edge that no parameter moves, such as a known threshold. The side
// of the edge on which values lie is known only if the noise has a scale, which is positive.
func (s *sample) checkRange() error {
	if s.scale < 0 {
		return nil
	}
	const some, other = 0.3, 1.9 // values of the parameters at which nothing is likely to cancel
	at := func(node tape.Node, first float64) []float64 {
		machine := s.newMachine()
		for j := range s.p {
			machine.Set(j, first+float64(j)/7)
		}
		return machine.Column(node)
	}
	for _, node := range s.edges {
		edge := at(node, some)
		if !slices.Equal(edge, at(node, other)) {
			continue
		}
		middle := at(s.curve, some)
		for i, y := range s.y[:s.exact] {
			if inside := middle[i] - edge[i]; (y-edge[i])*inside < 0 && isFinite(inside) {
				return core.RefuseRow(s.row[i], "no parameters can give this value (%g), since %s is never %s %g; leave out such rows, or check the equation and --set known",
					s.response[i], s.Left, map[bool]string{true: "below", false: "above"}[inside > 0], edge[i]+0)
			}
		}
	}
	return nil
}
