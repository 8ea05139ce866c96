package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// Walker sets an equation to the points of a chart. It is for one goroutine.
type Walker struct {
	Theta []float64 // after Move

	chart          *Chart
	equation       Equation
	projection     *squares.Projection
	shift, scratch []float64
}

// NewWalker returns one that moves an equation.
func (c *Chart) NewWalker(e Equation) *Walker {
	p := c.problem
	return &Walker{
		Theta: slices.Clone(c.Centre), chart: c, equation: e, projection: squares.NewProjection(e, p.size(), p.Roles.Linear, c.target, c.weights),
		shift: make([]float64, len(p.Others)), scratch: make([]float64, len(c.target)),
	}
}

// Move sets the parameters from z. It returns the log of the volume in them of a unit volume in z, or NaN if z has none.
func (w *Walker) Move(z []float64) (logVolume float64) {
	c, p := w.chart, w.chart.problem
	logVolume = w.moveOthers(z)
	z, breadth := z[len(p.Others):], 1.0
	if p.Scale != None {
		size := math.Exp(z[0] * c.scaleStep)
		w.Theta[p.Scale] = w.usualScale() * size
		z, breadth, logVolume = z[1:], c.breadth(size), logVolume+math.Log(w.Theta[p.Scale]*c.scaleStep)
	}
	if !w.projection.Project(w.Theta) {
		return math.NaN()
	}
	floats.AddScaled(w.projection.Best, breadth, z)
	if w.projection.Apply(w.Theta); w.isLostToRounding(breadth * floats.Norm(z, 2)) {
		return math.NaN()
	}
	return logVolume + float64(len(z))*math.Log(breadth) - w.projection.Basis.LogVolume() + w.keepInRange()
}

// isLostToRounding reports whether the curve is not at the distance from the best at which it was put. Far out on a ridge it is
// a small difference of vast terms, and their rounding would give the density a mass that it lacks.
func (w *Walker) isLostToRounding(distance float64) bool {
	const vast, visible = 1e6, 1e-5 // times a parameter's size at the centre, and in standard errors
	c := w.chart
	isVast := func(j int) bool { return math.Abs(w.Theta[j]) > vast*(math.Abs(c.Centre[j])+c.errors[j]) }
	if !slices.ContainsFunc(c.problem.Roles.Linear, isVast) {
		return false
	}
	misses := floats.SubTo(w.scratch, c.target, w.equation.Heights())
	floats.Mul(misses, c.weights)
	return !(math.Abs(floats.Norm(misses, 2)-math.Hypot(w.projection.Distance(), distance)) < visible)
}

// moveOthers is Move for the first coordinates.
func (w *Walker) moveOthers(z []float64) (logVolume float64) {
	c := w.chart
	copy(w.shift, z)
	c.addBend(w.shift, 1)
	c.axes.Solve(w.shift)
	logVolume = -c.axes.LogVolume()
	for a, j := range c.problem.Others {
		if warped := c.warped[a] + w.shift[a]; c.problem.Roles.Positive[j] {
			w.Theta[j], logVolume = math.Exp(warped), logVolume+warped
		} else { // the difference of two sinhs, which keeps the centre's digits
			w.Theta[j] = c.Centre[j] + 2*c.knees[a]*math.Cosh(c.warped[a]+w.shift[a]/2)*math.Sinh(w.shift[a]/2)
			logVolume += math.Log(c.knees[a] * math.Cosh(warped))
		}
	}
	return logVolume
}

// breadth returns how far the linear parameters reach, when the scale is so many times the centre's.
func (c *Chart) breadth(size float64) float64 {
	switch p := c.problem; {
	case !p.Proportional:
		return 1
	case p.Heavy: // other modes stay in place as the scale falls
		return (size + 1) / 2
	case p.Grain > 0:
		return p.blurred(size*c.spread) / p.blurred(c.spread)
	}
	return size
}

// usualScale returns that which gives the centre's spread, if the Others change that and the curve can make up for it.
func (w *Walker) usualScale() float64 {
	c, p := w.chart, w.chart.problem
	if p.Roles.Linear == nil || !p.Shaped {
		return c.Centre[p.Scale]
	}
	w.Theta[p.Scale] = c.Centre[p.Scale]
	for _, j := range p.Roles.Linear {
		w.Theta[j] = 0
	}
	w.equation.Set(w.Theta)
	return c.Centre[p.Scale] * c.spread / meanSize(w.equation.Spreads(w.scratch))
}

// keepInRange bends the intercept away from where an exact value would leave a range that has one edge, as
// that of a Weibull does. The density may be infinite there. It returns the log of the change in volume.
func (w *Walker) keepInRange() float64 {
	p, margin := w.chart.problem, w.chart.margin
	if p.Intercept == None || p.Exact == 0 || !(margin > 0) {
		return 0
	}
	edges, other := w.equation.Edges(0), w.equation.Edges(1)
	if isFinite(edges[0]) == isFinite(other[0]) {
		return 0
	} else if isFinite(other[0]) {
		edges = other
	}
	inwards, room := sign(w.equation.Heights()[0]-edges[0]), math.Inf(1)
	for i, y := range p.All.Y[:p.Exact] {
		room = min(room, inwards*(y-edges[i]))
	}
	x := room / margin
	retreat := max(-x, 0) + math.Log1p(math.Exp(-math.Abs(x))) // log(1 + exp(-x)), whose slope is a logistic
	w.Theta[p.Intercept] -= inwards * margin * retreat
	w.equation.Set(w.Theta)
	return -retreat
}

// locate returns about the z of some parameters.
func (w *Walker) locate(theta []float64) []float64 {
	c, p := w.chart, w.chart.problem
	z, breadth := c.unbent(theta), 1.0
	c.addBend(z[:len(p.Others)], -1)
	if w.Move(z); p.Scale != None {
		size := theta[p.Scale] / w.Theta[p.Scale]
		z[len(p.Others)], breadth = math.Log(size)/c.scaleStep, c.breadth(size)
	}
	if rest := z[len(z)-len(p.Roles.Linear):]; !math.IsNaN(w.Move(z)) {
		for k, j := range p.Roles.Linear {
			floats.AddScaled(rest[:k+1], (theta[j]-w.Theta[j])/breadth, w.projection.Basis.R(k))
		}
	}
	return z
}
