package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
)

// Chart gives the parameters coordinates z in which the density is nearly standard normal, about a centre.
// A sampler needs that, since in the user's own it is often a thin, curved ridge.
//
// The first coordinates give the Others, through an exponential if positive and otherwise through a sinh,
// which reaches far tails. The next gives the scale of the noise. The rest give the linear parameters, as a
// distance from those that best restore the centre's curve.
type Chart struct {
	Centre []float64

	problem *Problem
	errors  []float64   // rough standard errors of all the parameters
	root    [][]float64 // of their covariance
	knees   []float64   // where each sinh bends
	warped  []float64   // the centre's Others, before their exponential or sinh
	axes    *qr.Basis   // whose triangle turns z into a change of those
	bends   [][]float64 // how far the ridge is from straight, at even steps of the last of the first coordinates

	target  []float64 // the centre's curve
	weights []float64 // of the points, by which a unit of distance is a standard error

	scaleStep float64 // of the log scale, for a unit of z
	spread    float64 // at the centre
	margin    float64 // within which the edge of the range is approached only slowly
}

// Spread returns the mean distance between the quartiles, at the centre.
func (c *Chart) Spread() float64 { return c.spread }

// newChart returns nil if the centre gives some point no spread. One that was tamed is beside a ridge that runs in powers.
func newChart(p *Problem, centre []float64, isTamed bool) *Chart {
	const (
		mostRoom = 0.3 // that counts towards the margin
		tangled  = 100 // times the standard error that a parameter would have if the rest were known
	)
	e := p.New()
	e.Set(centre)
	c := &Chart{Centre: centre, problem: p, target: slices.Clone(e.Heights()), weights: e.Spreads(make([]float64, len(p.All.Y)))}
	c.spread, c.scaleStep = meanSize(c.weights), 1/math.Sqrt(floats.Sum(p.All.Freq))
	c.margin = c.spread * min(e.Room(0), e.Room(1), mostRoom) / 2
	if p.Plain { // the linear parameters are then exactly normal about their best
		c.target = p.All.Y
	}
	for i, spread := range c.weights {
		c.weights[i] = normalSpread * math.Sqrt(p.All.Freq[i]) / p.blurred(spread)
	}
	if !isFinite(floats.Sum(c.weights) + floats.Sum(c.target) + math.Log(c.spread)) {
		return nil
	}

	// The information, as if the noise were normal and had typical values.
	information, order := qr.New(len(c.target), p.size()), slices.Clone(p.Roles.Linear)
	if p.Scale != None {
		order = append(order, p.Scale)
	}
	first, m := len(order), len(p.Others)
	order = append(order, p.Others...)
	for _, j := range order {
		information.Add(e.TypicalSlopes(j), c.weights)
	}
	c.root, c.errors = errorRoot(information, order)
	c.axes = qr.New(2*m, m)
	for a, j := range p.Others {
		isTangled := c.errors[j]*floats.Norm(information.R(first+a), 2) > tangled
		x, knee := centre[j], c.knee(j, isTamed, isTangled)
		stretch, warped := math.Hypot(x, knee), math.Asinh(x/knee)
		if p.Roles.Positive[j] {
			stretch, warped = x, math.Log(x)
		}
		column := make([]float64, 2*m)
		floats.ScaleTo(column[:a+1], stretch, information.R(first + a)[first:])
		column[m+a] = 1 // so that no unit of z is more than one of the logarithm
		c.axes.Add(column, ones(2*m))
		c.knees, c.warped = append(c.knees, knee), append(c.warped, warped)
	}
	if !isFinite(c.axes.LogVolume() + floats.Sum(c.warped)) {
		return nil
	}
	return c
}

// Blurred is that of the chart's problem.
func (c *Chart) Blurred(spread float64) float64 { return c.problem.blurred(spread) }

// blurred returns the size of a spread, with that which the censoring adds.
func (p *Problem) blurred(spread float64) float64 { return math.Hypot(spread, p.Grain/2) }

// knee returns where the sinh of a parameter turns from a line into an exponential.
func (c *Chart) knee(j int, isTamed, isTangled bool) float64 {
	const (
		errors     = 3   // standard errors
		mostValues = 1e6 // times the parameter's own value
		leastShape = 0.1 // of a spread, since the slope in a shape may cancel near 0
	)
	size, reach := math.Abs(c.Centre[j]), errors*c.errors[j]
	switch isIdle := slices.Contains(c.problem.Roles.Idle, j); {
	case slices.Contains(c.problem.Waves, j): // a phase has no tails
		return reach * mostValues
	case isIdle && isTangled: // as in (c + d*x)*normal far from x = 0, whose thin ridge is straight
		return reach * mostValues
	case isIdle:
		return max(size, min(reach, 1), leastShape*min(c.spread, 1))
	case size == 0:
		return min(reach, 1)
	case isTamed:
		return min(reach, size)
	}
	return min(reach, mostValues*size)
}

// errorRoot returns the rows of a square root of the parameters' covariance, and their lengths. The information has their slopes
// in some order.
func errorRoot(information *qr.Basis, order []int) (root [][]float64, errors []float64) {
	const unknown = math.MaxFloat64 / 1e10 // which leaves room to multiply it
	root = make([][]float64, len(order))
	for k := range order {
		column := make([]float64, len(order))
		column[k] = 1
		information.Solve(column[:k+1])
		for i, j := range order {
			root[j] = append(root[j], column[i])
		}
	}
	for _, row := range root {
		if errors = append(errors, floats.Norm(row, 2)); !isFinite(errors[len(errors)-1]) {
			errors[len(errors)-1] = unknown
		}
	}
	return root, errors
}

// unbent returns the first coordinates of some parameters, as they are without the bends, and 0 for the rest.
func (c *Chart) unbent(theta []float64) []float64 {
	z := make([]float64, len(theta))
	for a, j := range c.problem.Others {
		shift := math.Asinh(theta[j]/c.knees[a]) - c.warped[a]
		if c.problem.Roles.Positive[j] {
			shift = math.Log(theta[j]) - c.warped[a]
		}
		floats.AddScaled(z[:a+1], shift, c.axes.R(a))
	}
	return z
}
