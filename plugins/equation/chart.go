package equation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
)

// chart gives the parameters coordinates z in which the density is nearly standard normal, about a centre.
// A sampler needs that, since in the user's own it is often a thin, curved ridge.
//
// The first coordinates give the parameters that are not linear, through an exponential if positive and
// otherwise through a sinh, which reaches far tails. The next gives the scale of the noise. The rest give
// the linear parameters, as a distance from those that best restore the centre's curve.
type chart struct {
	*sample
	centre  []float64
	knees   []float64 // where each sinh bends
	warped  []float64 // the centre's others, before their exponential or sinh
	axes    *qr.Basis // whose triangle turns z into a change of those
	target  []float64 // the centre's curve
	weights []float64 // of the points, by which a unit of distance is a standard error

	bends [][]float64 // how far the ridge is from straight, at even steps of the last of the first coordinates

	scaleStep float64   // of the log scale, for a unit of z
	spread    float64   // at the centre
	margin    float64   // within which the edge of the range is approached only slowly
	errors    []float64 // rough standard errors of the others
}

// newChart returns nil if the centre gives some point no spread. No knee is further out than its limit.
func newChart(s *sample, centre, limits []float64) *chart {
	l, m := s.newLikelihood(), len(s.others)
	set(l.machine, centre)
	c := &chart{sample: s, centre: centre, target: slices.Clone(l.machine.Column(s.curve)), weights: l.spreads(make([]float64, len(s.y)))}
	c.spread, c.scaleStep = meanSize(c.weights), 1/math.Sqrt(floats.Sum(s.freq))
	if c.margin = c.spread * min(l.room(0), l.room(1), 0.3) / 2; s.isPlain() { // the linear parameters are then exactly normal about their best
		c.target = s.y
	}
	for i, spread := range c.weights {
		c.weights[i] = 1.35 * math.Sqrt(s.freq[i]) / math.Abs(spread)
	}
	if !isFinite(floats.Sum(c.weights) + floats.Sum(c.target) + c.spread) {
		return nil
	}

	// The information, as if the noise were normal and had typical values.
	s.typicalNoise(l.machine)
	information, order := qr.New(len(s.y), s.p), slices.Clone(s.linear)
	if s.scale >= 0 {
		order = append(order, s.scale)
	}
	for _, j := range slices.Concat(order, s.others) {
		information.Add(l.machine.Column(s.gradient[j]), c.weights)
	}
	c.errors = standardErrors(information, s.p)[len(order):]
	c.axes = qr.New(2*m, m)
	for a, j := range s.others {
		x, knee := centre[j], min(3*c.errors[a], 1e6*math.Abs(centre[j]))
		if slices.Contains(s.idle, j) { // whose derivative may cancel near 0
			knee = max(math.Abs(x), min(3*c.errors[a], 1), 0.1*min(c.spread, 1))
		}
		if limits != nil {
			knee = min(knee, limits[a])
		}
		if !(knee > 0) {
			knee = min(3*c.errors[a], 1)
		}
		stretch, warped := math.Hypot(x, knee), math.Asinh(x/knee)
		if s.positive[j] {
			stretch, warped = x, math.Log(x)
		}
		column := make([]float64, 2*m)
		floats.ScaleTo(column[:a+1], stretch, information.R(len(order) + a)[len(order):])
		column[m+a] = 1 // so that no unit of z is more than one of the logarithm
		c.axes.Add(column, slices.Repeat([]float64{1}, 2*m))
		c.knees, c.warped = append(c.knees, knee), append(c.warped, warped)
	}
	if !isFinite(c.axes.LogVolume() + floats.Sum(c.warped)) {
		return nil
	}
	return c
}

func standardErrors(information *qr.Basis, p int) []float64 {
	variances := make([]float64, p)
	for j := range p {
		column := make([]float64, j+1)
		column[j] = 1
		information.Solve(column)
		floats.Add(variances[:j+1], floats.MulTo(column, column, column))
	}
	for j, v := range variances {
		if variances[j] = math.Sqrt(v); !isFinite(v) {
			variances[j] = math.MaxFloat64 / 10
		}
	}
	return variances
}

func meanSize(values []float64) float64 { return floats.Norm(values, 1) / float64(len(values)) }

// walker evaluates at the points of a chart. It is for one goroutine.
type walker struct {
	*chart
	*likelihood
	projection     *projection
	theta, scratch []float64
	shift          []float64
}

func (c *chart) newWalker() *walker {
	l := c.newLikelihood()
	return &walker{c, l, newProjection(c.model, l.machine, c.target, c.weights), slices.Clone(c.centre), make([]float64, len(c.y)), make([]float64, len(c.others))}
}

// move sets the parameters from z, and returns the log of their volume over its, or NaN if there are none.
func (w *walker) move(z []float64) float64 {
	s := w.chart.sample
	copy(w.shift, z)
	w.addBend(w.shift, 1)
	w.axes.Solve(w.shift)
	logVolume := -w.axes.LogVolume()
	for a, j := range s.others {
		if warped := w.warped[a] + w.shift[a]; s.positive[j] {
			w.theta[j], logVolume = math.Exp(warped), logVolume+warped
		} else {
			w.theta[j] = w.centre[j] + 2*w.knees[a]*math.Cosh(w.warped[a]+w.shift[a]/2)*math.Sinh(w.shift[a]/2)
			logVolume += math.Log(w.knees[a] * math.Cosh(warped))
		}
	}
	z, size := z[len(s.others):], 1.0
	if s.scale >= 0 {
		size = math.Exp(z[0] * w.scaleStep)
		w.theta[s.scale], z = w.usualScale()*size, z[1:]
		logVolume += math.Log(w.theta[s.scale] * w.scaleStep)
		size = w.breadth(size)
	}
	if !w.projection.project(w.theta) {
		return nan
	}
	floats.AddScaled(w.projection.best, size, z)
	w.projection.apply(w.theta)
	return logVolume + float64(len(z))*math.Log(size) - w.projection.basis.LogVolume() + w.keepInRange()
}

// breadth returns how far the linear parameters reach, when the scale is so many times the centre's.
func (w *walker) breadth(size float64) float64 {
	if s := w.chart.sample; !s.isProportional() {
		return 1
	} else if s.law.heavy { // other modes stay in place as the scale falls
		return (size + 1) / 2
	}
	return size
}

// isProportional reports whether the spread is the scale times something that no linear parameter changes.
func (m *model) isProportional() bool {
	uses := m.Uses(m.gradient[m.scale])
	return !uses.Has(m.scale) && !slices.ContainsFunc(m.linear, uses.Has)
}

// usualScale returns that which gives the centre's spread, if the others change that and the curve can make up for it.
func (w *walker) usualScale() float64 {
	s := w.chart.sample
	if s.linear == nil || !s.isProportional() || !slices.ContainsFunc(s.others, s.Uses(s.gradient[s.scale]).Has) {
		return w.centre[s.scale]
	}
	w.theta[s.scale] = w.centre[s.scale]
	for _, j := range s.linear {
		w.theta[j] = 0
	}
	set(w.machine, w.theta)
	return w.centre[s.scale] * w.spread / meanSize(w.spreads(w.scratch))
}

// keepInRange bends the intercept away from where an exact value would leave a range that has one edge, as
// that of a Weibull does. The density may be infinite there. It returns the log of the change in volume.
func (w *walker) keepInRange() float64 {
	s := w.chart.sample
	j := s.intercept()
	if j < 0 || s.exact == 0 || !(w.margin > 0) || isFinite(w.machine.Value(s.edges[0])[0]) == isFinite(w.machine.Value(s.edges[1])[0]) {
		return 0
	}
	edges := w.machine.Column(s.edges[0])
	if !isFinite(edges[0]) {
		edges = w.machine.Column(s.edges[1])
	}
	inwards, room := sign(w.machine.Value(s.curve)[0]-edges[0]), math.Inf(1)
	for i, y := range s.y[:s.exact] {
		room = min(room, inwards*(y-edges[i]))
	}
	x := room / w.margin
	w.theta[j] -= inwards * w.margin * (max(-x, 0) + math.Log1p(math.Exp(-math.Abs(x))))
	w.machine.Set(j, w.theta[j])
	return math.Log(logistic(x))
}

// unbent returns the first coordinates of some parameters, as they are without the bends, and 0 for the rest.
func (c *chart) unbent(theta []float64) []float64 {
	z := make([]float64, len(theta))
	for a, j := range c.others {
		shift := math.Asinh(theta[j]/c.knees[a]) - c.warped[a]
		if c.positive[j] {
			shift = math.Log(theta[j]) - c.warped[a]
		}
		floats.AddScaled(z[:a+1], shift, c.axes.R(a))
	}
	return z
}

// locate returns about the z of some parameters.
func (w *walker) locate(theta []float64) []float64 {
	s, z := w.chart.sample, w.unbent(theta)
	w.addBend(z[:len(s.others)], -1)
	w.move(z)
	size := 1.0
	if s.scale >= 0 {
		size = theta[s.scale] / w.theta[s.scale]
		z[len(s.others)], size = math.Log(size)/w.scaleStep, w.breadth(size)
	}
	if rest := z[s.p-len(s.linear):]; !math.IsNaN(w.move(z)) {
		for k, j := range s.linear {
			floats.AddScaled(rest[:k+1], (theta[j]-w.theta[j])/size, w.projection.basis.R(k))
		}
	}
	return z
}

// medianSize returns that of some values' distance from 0.
func medianSize(values []float64) float64 {
	sizes := make([]float64, len(values))
	for i, x := range values {
		sizes[i] = math.Abs(x)
	}
	slices.Sort(sizes)
	return stat.Quantile(0.5, stat.Empirical, sizes, nil)
}
