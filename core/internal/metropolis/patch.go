package metropolis

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A pilot may miss a funnel or a thin ridge, and a chain that comes upon it then sticks. So a chain that has run for
// longer than most need adds a component wherever its own mixture proves too thin. It does so only so many times,
// and has the exact target from then on.
const (
	patience    = 1500 // sweeps before the first patch
	patchPause  = 50   // sweeps between two
	mostPatches = 40
	thin        = 20 // times less than the density, for the mixture to need a patch
)

// patches is what a chain needs to mend its mixture.
type patches struct {
	logMass     float64 // the target's integral
	wait, count int     // sweeps until the next may be made, and how many were

	worst     []float64 // the point at which the mixture has been thinnest since the last
	shortfall float64   // the log of how many times too thin it is there
}

// see notes a point, given the log of the target over the mixture there.
func (p *patches) see(z []float64, logRatio float64) {
	if shortfall := logRatio - p.logMass; shortfall > p.shortfall {
		p.worst, p.shortfall = append(p.worst[:0], z...), shortfall
	}
}

// patch adds a component at the worst point, with the target's curvature there, if one is due.
func (c *Chain) patch(ctx context.Context) error {
	const leastWeight, mostWeight = 0.01, 0.1
	p, dim := &c.patches, c.state.Dim
	if p.wait--; p.wait > 0 || p.count == mostPatches || p.shortfall < math.Log(thin) {
		return nil
	}
	p.wait, p.count, p.shortfall = patchPause, p.count+1, 0
	c.mixture.log(p.worst)
	nearest := c.mixture.components[floats.MaxIdx(c.mixture.shares)]
	peak, err := c.state.surface(ctx).Measure(p.worst, mat.NewDense(dim, dim, nearest.root))
	if err != nil {
		return err
	}
	added, ok := componentAt(peak)
	if !ok {
		return nil
	}
	added.weight = min(max(math.Exp(peak.Log-added.logHeight-p.logMass), leastWeight), mostWeight)
	components := slices.Clone(c.mixture.components)
	for k := range components {
		components[k].weight *= 1 - added.weight
	}
	c.mixture, c.next = newMixture(append(components, added)), block // the draws ahead were the old mixture's
	c.logMixture, c.nudges = c.mixture.log(c.state.z), max(c.nudges, 1)
	return nil
}
