package equation

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// fit is all that is found out before sampling.
type fit struct {
	*chart
	best            []float64
	starts          []float64 // a z near each mode
	symmetries      []symmetry
	notes, warnings []string
}

var errExact = core.Refuse("the equation fits the data exactly, so their noise cannot be estimated; if they were rounded, say how with --set resolution, or else use fewer parameters")

func newFit(ctx context.Context, s *sample, options core.Options) (*fit, error) {
	given, err := assignments("start", options)
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(s.parameters, name) {
			return nil, core.Refuse("--set start: %s is not one of the parameters, which are: %s", name, list(s.parameters))
		}
	}
	newSearch(s, given, mostSearched).sortOut()
	c, h := newClimber(s, given), newSearch(s, given, mostSearched)
	modes, err := findModes(ctx, c, h)
	if err != nil {
		return nil, err
	}

	rough := newChart(s, modes[0].centre, nil)
	if rough == nil || rough.spread < 4e-16*meanSize(s.y) {
		return nil, errExact
	}
	t := findTwins(rough)
	for k, y := range t.found {
		if len(given) > 0 { // the user's own start says which is meant
			t.found[k].side = sign(y.gap(modes[0].centre))
		}
	}
	for _, from := range t.unalike {
		if image := (symmetry{from: from, signs: slices.Repeat([]float64{1}, s.p)}).apply(modes[0].centre); isFinite(c.search.squares(image)) {
			modes = slices.Insert(modes, 1, c.climb(image))
		}
	}
	for i := range modes {
		modes[i].centre = t.fold(modes[i].centre)
	}
	f := &fit{best: t.fold(c.peak(modes[0])), symmetries: t.found, notes: t.note()}
	if h.aliased != 0 && h.aliased <= 1.001*h.found[0].sum {
		f.notes = append(f.notes, "waves of higher frequency pass through the same points; this is the lowest frequency that was found")
	}
	centre, limits := c.tame(modes[0].centre)
	if f.chart = newChart(s, centre, limits); f.chart == nil {
		f.chart = rough
	}
	f.followRidge()
	f.addStarts(c, modes)
	f.warnOfUnbounded(c)
	if c.logAt(f.best) > modes[0].log+math.Log(1e3) {
		f.notes = append(f.notes, "the likelihood rises without end where a value meets the edge of the range, so best_fit is only a point near that edge; the limits do not use it")
	}
	return f, nil
}

func findModes(ctx context.Context, c *climber, h *search) ([]mode, error) {
	if err := h.checkDefined(c.sample); err != nil {
		return nil, err
	}
	if err := h.run(ctx); err != nil {
		return nil, err
	}
	if err := h.checkIdentified(); err != nil {
		return nil, err
	}
	if h.found == nil {
		return nil, core.Refuse("no parameters were found at which the equation is defined in every row; give some with --set start=NAME=VALUE,...")
	}
	modes, err := c.modes(ctx, h)
	if err != nil {
		return nil, err
	}
	theta := slices.Clone(h.found[0].theta)
	switch {
	case modes != nil:
		theta = modes[0].centre
	case h.found[0].sum <= 1e-28*floats.Dot(h.target, h.target):
		return nil, errExact
	default:
		c.fitNoise(theta)
	}
	if err := c.checkMonotone(theta); modes != nil || err != nil && c.inverse == tape.None {
		return modes, err
	}
	c.cost(c.likelihood, theta)
	return nil, core.RefuseRow(c.row[c.misfit], "no parameters were found at which the equation can give this value (%g) with the others; check the row, the equation and any rules, or give --set start", c.response[c.misfit])
}

// deviance returns that of the curve with one parameter held at a value, against the curve of theta, by least
// squares. It leaves the new curve in moved.
func (c *climber) deviance(moved, theta []float64, j int, x float64) float64 {
	h := c.search
	least := h.squares(slices.Clone(theta))
	moved[j] = x
	sum := h.descend(moved, slices.DeleteFunc(slices.Clone(h.bent), func(k int) bool { return k == j }), 50, 1e-6)
	return max(floats.Sum(c.freq)-float64(len(h.bent)+len(c.linear)), 1) * (sum/least - 1)
}

// tame draws a mode that is far out on a ridge back to where its fit starts to worsen, since the density
// falls away along a ridge. It returns that point, and limits for the knees of a chart.
func (c *climber) tame(theta []float64) (centre, limits []float64) {
	chart := newChart(c.sample, theta, nil)
	if chart == nil {
		return theta, nil
	}
	centre, limits = slices.Clone(theta), slices.Repeat([]float64{math.Inf(1)}, len(c.others))
	for a, j := range c.others {
		if !slices.Contains(c.bent, j) || !c.ByRow(c.curve) || chart.errors[a] < math.Abs(theta[j]) {
			continue
		}
		for _, factor := range []float64{0.5, 2} {
			if factor > 1 && !c.positive[j] { // only a logarithm has a ridge towards 0
				break
			}
			moved, last, steps := slices.Clone(centre), slices.Clone(centre), 0
			for ; steps < 60 && c.deviance(moved, theta, j, moved[j]*factor) < 0.5; steps++ {
				copy(last, moved)
			}
			if steps > 2 && steps < 60 && c.logAt(last) > c.logAt(theta)-2 {
				centre, limits[a] = last, math.Abs(last[j])
				break
			}
		}
	}
	return centre, limits
}

// addStarts gives each distinct mode one, and warns if two fit alike.
func (f *fit) addStarts(c *climber, modes []mode) {
	const alike = 4.5 // in the log likelihood
	w := f.newWalker()
	height := func(z []float64) float64 {
		if math.IsNaN(w.move(z)) {
			return math.Inf(-1)
		}
		return -c.cost(w.likelihood, w.theta)
	}
	var starts [][]float64
	var rivals []string
	for i, m := range modes {
		theta, _ := c.tame(m.centre)
		z := w.locate(theta)
		isJoined := func(other []float64) bool {
			between := make([]float64, len(z))
			return !slices.ContainsFunc([]float64{0.1, 0.25, 0.5, 0.75, 0.9}, func(share float64) bool {
				return height(floats.AddScaledTo(between, floats.ScaleTo(between, 1-share, z), share, other)) < min(height(z), height(other))-1
			})
		}
		if !isFinite(floats.Sum(z)) || slices.ContainsFunc(starts, isJoined) {
			continue
		}
		if starts = append(starts, z); i > 0 && m.log > modes[0].log-alike {
			rivals = append(rivals, f.describe(theta))
		}
	}
	if starts == nil {
		starts = [][]float64{make([]float64, f.p)}
	}
	for _, z := range starts {
		f.starts = append(f.starts, inside(c, z, height)...)
	}
	if rivals != nil {
		f.warnings = append(f.warnings, fmt.Sprintf("quite other parameters fit about as well as the best (%s), and the limits cover them all; if you can rule some out, do so with --set where", strings.Join(rivals[:min(len(rivals), 2)], "; or ")))
	}
}

// inside moves a start that is at the edge of what is possible to the middle of a short random walk from it.
func inside(c *climber, z []float64, height func([]float64) float64) []float64 {
	isNearEdge := func(j int) bool {
		return slices.ContainsFunc([]float64{-0.3, 0.3}, func(step float64) bool {
			near := slices.Clone(z)
			near[j] += step
			return !isPossible(-height(near))
		})
	}
	near := false
	for j := range z {
		near = near || isNearEdge(j)
	}
	if !near {
		return z
	}
	const steps = 600
	at, next, sum := slices.Clone(z), make([]float64, len(z)), make([]float64, len(z))
	for k, log := 0, height(at); k < steps; k++ {
		size := math.Pow(10, -4*c.search.Float64()*c.search.Float64())
		for j := range next {
			next[j] = at[j] + size*c.search.NormFloat64()
		}
		if trial := height(next); trial-log > -c.search.ExpFloat64() && floats.Distance(next, z, 2) < 5 {
			at, next, log = next, at, trial
		}
		floats.AddScaled(sum, 1.0/steps, at)
	}
	if isPossible(-height(sum)) {
		return sum
	}
	return at
}

func (m *model) describe(theta []float64) string {
	var parts []string
	for j, name := range m.parameters {
		parts = append(parts, fmt.Sprintf("%s = %.3g", name, theta[j]))
	}
	return strings.Join(parts, ", ")
}

// warnOfUnbounded names the parameters of the curve that fit nearly as well a thousand times further out.
func (f *fit) warnOfUnbounded(c *climber) {
	const cut = 3.84
	var names []string
	for a, j := range f.others {
		if !slices.Contains(c.bent, j) || !f.ByRow(f.curve) {
			continue
		}
		if slices.ContainsFunc([]float64{1, -1}, func(way float64) bool {
			moved := slices.Clone(f.centre)
			for _, far := range []float64{1, 10, 1000} {
				if !(c.deviance(moved, f.best, j, f.centre[j]+way*far*max(math.Abs(f.centre[j]), min(f.errors[a], f.knees[a]))) < cut) {
					return false
				}
			}
			return true
		}) {
			names = append(names, f.parameters[j])
		}
	}
	if names != nil {
		f.warnings = append(f.warnings, fmt.Sprintf("the data do not bound %s: values a thousand times further out fit about as well, so a limit of it, and of what goes with it, "+
			"is not to be trusted. Measure over a wider range, or use a simpler curve", list(names)))
	}
}

func list(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}
