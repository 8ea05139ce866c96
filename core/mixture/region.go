package mixture

import "math"

const (
	mostProbes = 100
	mostOdds   = 200 // the largest log odds of s
)

// Region is the set of γ whose B is within some slack of the least. It starts each search
// from the last, so it suits one goroutine and similar questions.
type Region struct {
	solver *solver
	best   iterate
	limit  float64 // b

	odds    float64 // ln(s/(1-s)) at the last probe
	last    Masses  // the last probe's minimiser
	witness Masses
}

// Region returns {γ : B(γ) ≤ f.B + slack}.
func (f *Fit) Region(slack float64) *Region {
	// Past this slack a γ may leave any row a probability that rounds to nothing.
	most := 20 * f.problem.total
	return &Region{
		solver: newSolver(f.problem), best: f.best, limit: f.best.b + min(max(slack, 100*f.problem.tolerance()), most),
		last: f.best.g, witness: f.best.g,
	}
}

// Witness returns the member of the region that did best at the last objective, or at first the fit.
func (r *Region) Witness() Masses { return r.witness }

// Bounds enclose the greatest c′γ in a region. The witness attains Lower, and duality proves Upper.
type Bounds struct{ Lower, Upper float64 }

// probe is the γ that best trades B against c′γ at some odds, scaled to add up to 1.
type probe struct {
	odds float64
	g    Masses
	b    float64
}

// Maximise narrows the bounds of the greatest c′γ until enough is satisfied. They hold even if
// it never is. No entry of c may be above 1.
func (r *Region) Maximise(c []float64, enough func(Bounds) bool) Bounds {
	known := Bounds{r.witness.Dot(c), 1}
	offer := func(g Masses) {
		if value := g.Dot(c); value > known.Lower {
			known.Lower, r.witness = value, g
		}
	}
	offer(r.best.g)

	inside, outside := probe{math.Inf(-1), r.best.g, r.best.b}, probe{odds: math.Inf(1)}
	// By convexity, a mixture with the right share of a γ from outside is still inside.
	offerUpTo := func(p probe) {
		if p.b <= r.limit {
			offer(p.g)
			return
		}
		share := (r.limit - inside.b) / (p.b - inside.b)
		offer(combine(1-share, inside.g, share, p.g))
	}
	for i := 0; i < mostProbes && !enough(known); i++ {
		if i > 0 {
			r.odds = r.nextOdds(inside, outside, math.Ldexp(1, min(i, 6)))
		}
		s, rest := 1/(1+math.Exp(-r.odds)), 1/(1+math.Exp(r.odds))
		for k := range c {
			r.solver.prices[k] = rest + s*(1-c[k])
		}
		end := r.solver.minimise(r.last, func(at iterate) bool {
			// A γ of the region, divided by its price 1 - s·c′γ, has B no lower than the floor.
			known.Upper = min(known.Upper, -math.Expm1((at.floor-r.limit)/r.solver.total)/s)
			p := r.probeAt(at)
			offerUpTo(p)
			return enough(known) || r.placed(p, at)
		})
		known.Upper = min(known.Upper, -math.Expm1((end.floor-r.limit)/r.solver.total)/s)
		p := r.probeAt(end)
		if r.last = p.g; p.b <= r.limit {
			inside = p
		} else {
			outside = p
		}
		offerUpTo(p)
		if outside.g != nil {
			offerUpTo(outside)
		}
	}
	return known
}

func (r *Region) probeAt(at iterate) probe {
	sum := at.g.sum()
	return probe{r.odds, at.g.scaled(1 / sum), at.b + r.solver.total*math.Log(sum)}
}

// placed reports whether a probe is so clearly on one side of the region's edge that
// more iterations would not change the search's next move. A duality gap leaves B
// uncertain by about the geometric mean of the gap and B's rise.
func (r *Region) placed(p probe, at iterate) bool {
	miss := p.b - r.limit
	return 16*(at.b-at.floor)*(max(p.b, r.limit)-r.best.b) < miss*miss
}

// nextOdds aims at the odds whose probe is on the region's edge. The root of B's rise is
// about proportional to s while that is small.
func (r *Region) nextOdds(inside, outside probe, stride float64) float64 {
	root := func(b float64) float64 { return math.Sqrt(max(b-r.best.b, 1e-300)) }
	beyond := func(p probe) float64 {
		return min(1.2*math.Abs(math.Log(root(r.limit)/root(p.b)))+0.01*stride*stride, stride)
	}
	switch {
	case outside.g == nil:
		return min(inside.odds+beyond(inside), mostOdds)
	case math.IsInf(inside.odds, -1):
		return max(outside.odds-beyond(outside), -mostOdds)
	}
	share := (root(r.limit) - root(inside.b)) / (root(outside.b) - root(inside.b))
	return inside.odds + (outside.odds-inside.odds)*min(max(share, 0.1), 0.9)
}
