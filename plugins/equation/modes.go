package equation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/fidhost/fidhost/core"
)

// mode is a local maximum of the likelihood. Under a bounded noise that is often at an edge of what is
// possible, or infinite there, so its centre is the maximum of the likelihood times the room to the edges.
type mode struct {
	centre []float64
	log    float64 // at the centre
}

// climber turns the curves of a search into modes of the likelihood.
type climber struct {
	*likelihood
	search *search // over all the points

	// up is 1 if G is to rise with the noise in most rows, and -1 if it is to fall. It falls only if
	// it always does when the parameters are positive. That makes a Weibull's shape so. 0 leaves it free.
	up      float64
	scratch []float64
}

func newClimber(s *sample, given map[string]float64) *climber {
	c := &climber{likelihood: s.newLikelihood(), search: newSearch(s, given, len(s.y)), scratch: make([]float64, len(s.y))}
	for range 20 {
		for j := range s.p {
			c.machine.Set(j, 1.1+0.9*c.search.Float64())
		}
		if up := c.direction(c.likelihood); c.up != 1 && !math.IsNaN(up) {
			c.up = up
		}
	}
	return c
}

func (c *climber) direction(l *likelihood) (votes float64) {
	for _, spread := range l.spreads(c.scratch) {
		votes += sign(spread)
	}
	return sign(votes)
}

// isPlain reports whether least squares is maximum likelihood.
func (s *sample) isPlain() bool {
	name, _ := s.Noise.Name()
	return name == "normal" && s.windows == nil && s.scale >= 0 && s.Uses(s.slope) == 1<<s.scale && !s.ByRow(s.slope) &&
		s.isProportional() && !s.Uses(s.curve).Has(s.scale)
}

// cost is minus the log likelihood. Where the data are impossible it is vast, and falls towards where they are not.
func (c *climber) cost(l *likelihood, theta []float64) float64 {
	const vast = 1e100
	if set(l.machine, theta); !c.allows(l.machine) || c.up*c.direction(l) < 0 || !isFinite(floats.Sum(theta)) {
		return 100 * vast
	}
	if log := l.log(); l.misfits == 0 {
		return -log
	}
	beyond := 0.0
	first, second := l.machine.Column(c.edges[0]), l.machine.Column(c.edges[1])
	for i, y := range c.y[:c.exact] {
		if distance := max(min(first[i], second[i])-y, y-max(first[i], second[i])) / c.search.spread; distance > 0 {
			beyond += distance
		}
	}
	return vast * (1 + float64(l.misfits)/float64(len(c.y))/100 + beyond/(1+beyond))
}

func isPossible(cost float64) bool { return cost < 1e99 }

// climb returns the mode that a curve leads to. Its log is -Inf if there is none.
func (c *climber) climb(theta []float64) mode {
	h, theta := c.search, slices.Clone(theta)
	if c.isPlain() {
		h.descend(theta, h.bent, 1000, 1e-13)
		h.finish(theta, h.bent)
		c.machine.Set(c.scale, 1)
		theta[c.scale] = math.Sqrt(h.squares(theta)/floats.Sum(c.freq)) / math.Abs(c.machine.Value(c.slope)[0])
		return mode{theta, c.logAt(theta)}
	}
	c.fitNoise(theta)
	c.polish(theta, c.barred(1))
	c.leaveZero(theta)
	return mode{theta, c.logAt(theta)}
}

// leaveZero moves the noise's shape a little way from 0, if that fits as well. The barrier draws it there when the range
// has an edge on either side of 0, as for extreme values, and there the derivatives are lost to rounding.
func (c *climber) leaveZero(theta []float64) {
	const little = 0.01
	for _, j := range c.idle {
		if was, log := theta[j], c.logAt(theta); j != c.scale && math.Abs(was) < little {
			if theta[j] = math.Copysign(little, was); !(c.logAt(theta) > log-0.5) {
				theta[j] = was
			}
		}
	}
}

// peak returns the parameters at the top of a mode.
func (c *climber) peak(m mode) []float64 {
	theta, weights := slices.Clone(m.centre), []float64{0.02, 1e-4, 1e-7}
	if set(c.machine, theta); c.room(0) == 1 && c.room(1) == 1 {
		weights = []float64{0}
	}
	for i := 0; i < len(weights) && !c.isPlain(); i++ {
		c.polish(theta, c.barred(weights[i]))
	}
	return theta
}

// barred returns the cost with a barrier of some weight at the edges, and far out in the noise's shape.
func (c *climber) barred(weight float64) func(*likelihood, []float64) float64 {
	return func(l *likelihood, theta []float64) float64 {
		cost := c.cost(l, theta)
		if !isPossible(cost) || weight == 0 {
			return cost
		}
		for _, j := range c.idle {
			if j != c.scale {
				cost += weight * math.Log(math.Hypot(1, theta[j]/3))
			}
		}
		return min(cost-weight*math.Log(l.room(0)*l.room(1)), 1e98)
	}
}

// polish lowers a cost in a few charts, since each suits the last one's best point better.
func (c *climber) polish(theta []float64, cost func(*likelihood, []float64) float64) {
	for range 3 {
		chart := newChart(c.sample, slices.Clone(theta), nil)
		if chart == nil {
			return
		}
		before := cost(c.likelihood, theta)
		if after := c.minimise(chart.newWalker(), theta, before, cost); !(after < before-1e-3) {
			return
		}
	}
}

func (c *climber) logAt(theta []float64) float64 {
	cost := c.cost(c.likelihood, theta)
	return logIf(isPossible(cost), -cost)
}

// fitNoise guesses the parameters that the curve leaves open, and keeps the curve where it is.
func (c *climber) fitNoise(theta []float64) {
	h := c.search
	set(c.machine, theta)
	curve := slices.Clone(c.machine.Column(c.curve))
	misses := floats.SubTo(make([]float64, len(curve)), c.y, curve)
	spread := cmp.Or(2*medianSize(misses), meanSize(misses), h.spread)
	guesser, restore := h.guesser, newProjection(c.model, c.machine, curve, h.weights)
	guesser.spread = spread
	loose := slices.DeleteFunc(slices.Clone(c.idle), func(j int) bool { return j == c.scale })

	best, least := slices.Clone(theta), math.Inf(1)
	cost := func(theta []float64) float64 {
		own := math.Inf(1)
		for _, wider := range []float64{1, 4} {
			for range 3 * min(c.scale+1, 1) { // once is enough if the spread is in proportion to the scale
				set(c.machine, theta)
				if ratio := wider * spread / medianSize(c.spreads(c.scratch)); isFinite(math.Log(ratio)) && !slices.Contains(h.bent, c.scale) {
					theta[c.scale] *= math.Pow(ratio, c.scalePower(theta))
				}
			}
			restore.descend(theta, c.bent, 3*min(len(loose), 1), 1e-3)
			if own = min(own, c.cost(c.likelihood, theta)); own < least {
				least = own
				copy(best, theta)
			}
		}
		return own
	}
	improve(theta, loose, 40, func(j int) float64 { return guesser.guessNoise(c.positive[j]) }, cost)
	copy(theta, best)
}

// scalePower is 1 if the spread grows with the scale, and -1 if that is a rate.
func (c *climber) scalePower(theta []float64) float64 {
	before := medianSize(c.spreads(c.scratch))
	c.machine.Set(c.scale, theta[c.scale]/2)
	if medianSize(c.spreads(c.scratch)) > before {
		return -1
	}
	return 1
}

// minimise lowers the cost from a chart's centre, and leaves the best point in theta. Nelder and Mead's
// method takes over at an edge or a corner.
func (c *climber) minimise(w *walker, theta []float64, least float64, objective func(*likelihood, []float64) float64) float64 {
	best, ownLeast := make([]float64, c.p), math.Inf(1)
	cost := func(z []float64) float64 {
		own := 1e103
		if !math.IsNaN(w.move(z)) && floats.Norm(z, math.Inf(1)) < 300 {
			own = objective(w.likelihood, w.theta)
		}
		if own < ownLeast {
			ownLeast = own
			copy(best, z)
		}
		if own < least {
			least = own
			copy(theta, w.theta)
		}
		return own
	}
	gradient := func(dst, z []float64) { fd.Gradient(dst, cost, z, &fd.Settings{Formula: fd.Central, Step: 1e-5}) }
	slopes := slices.Repeat([]float64{math.Inf(1)}, c.p)
	// Both keep their best point through cost, so it does not matter how they end.
	if isPossible(cost(make([]float64, c.p))) {
		_, _ = optimize.Minimize(optimize.Problem{Func: cost, Grad: gradient}, slices.Clone(best), &optimize.Settings{GradientThreshold: 1e-7, FuncEvaluations: 150}, &optimize.BFGS{})
		gradient(slopes, slices.Clone(best))
	}
	if !(floats.Norm(slopes, 2) < 1e-4) {
		settings := &optimize.Settings{FuncEvaluations: 400 * c.p, Converger: &optimize.FunctionConverge{Absolute: 1e-10, Iterations: 30 * c.p}}
		_, _ = optimize.Minimize(optimize.Problem{Func: cost}, slices.Clone(best), settings, &optimize.NelderMead{SimplexSize: 1})
	}
	return least
}

// modes returns those that matter, the highest first.
func (c *climber) modes(ctx context.Context, h *search) ([]mode, error) {
	const most, negligible = 12, 12
	var curves [][]float64
	for _, f := range h.found[:min(len(h.found), most)] {
		if n := floats.Dot(h.weights, h.weights); n/2*math.Log(f.sum/h.found[0].sum) < 2*negligible || len(curves) < 2 && !c.isPlain() || curves == nil {
			curves = append(curves, f.theta)
		}
	}
	if !c.isPlain() {
		curves = curves[:min(len(curves), 3)]
	}
	if c.law.heavy {
		curves = append(curves, c.screen(h.throughFew(60), 5)...)
	}
	var modes []mode
	for _, up := range []float64{c.up, -c.up} {
		for i := 0; i < len(curves) && (c.up == up || modes == nil || i > 0); i++ {
			if err := core.Working(ctx); err != nil {
				return nil, err
			}
			c.up = up
			if m := c.climb(curves[i]); !math.IsInf(m.log, -1) {
				modes = append(modes, m)
			}
		}
		if modes != nil {
			break
		}
	}
	slices.SortStableFunc(modes, func(a, b mode) int { return cmp.Compare(math.Round(b.log*20), math.Round(a.log*20)) })
	if modes != nil {
		top := modes[0].log
		modes = slices.DeleteFunc(modes, func(m mode) bool { return m.log < top-negligible })
	}
	return modes, nil
}

// screen returns the few curves with the least median miss.
func (c *climber) screen(curves [][]float64, few int) [][]float64 {
	miss := func(theta []float64) float64 {
		set(c.machine, theta)
		return medianSize(floats.SubTo(c.scratch, c.y, c.machine.Column(c.curve)))
	}
	slices.SortStableFunc(curves, func(a, b []float64) int { return cmp.Compare(miss(a), miss(b)) })
	return curves[:min(len(curves), few)]
}
