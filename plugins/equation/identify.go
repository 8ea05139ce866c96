package equation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// The questions here are about all values of the parameters, and are answered by trying a search's guesses.

// distinct is the share of a slope that others must lack, for its parameter to be told from theirs.
const distinct = 1e-10

// sortOut returns a search's roles, with the parameters that the curve fixes told from those that it cannot.
func (s *sample) sortOut(h *squares.Search) squares.Roles {
	// Those that shape the noise are taken last, so that they are the ones left over.
	var first, last []int
	for j := range s.p {
		switch {
		case slices.Contains(s.linear, j):
		case j == s.scale:
			last = slices.Insert(last, 0, j)
		case s.Uses(s.slope).Has(j):
			last = append(last, j)
		default:
			first = append(first, j)
		}
	}
	order, roles := slices.Concat(s.linear, first, last), h.Roles
	fixed := fixedByCurve(h, slices.DeleteFunc(slices.Clone(order), func(j int) bool { return !s.Uses(s.curve).Has(j) }))
	for _, j := range order {
		switch {
		case !slices.Contains(fixed, j) && s.Uses(s.slope).Has(j): // one of the curve alone may just be flat at every guess
			roles.Idle = append(roles.Idle, j)
		case slices.Contains(s.linear, j):
			roles.Linear = append(roles.Linear, j)
		default:
			roles.Bent = append(roles.Bent, j)
		}
	}
	return roles
}

// fixedByCurve returns the most of some parameters whose slopes are independent at any guess.
func fixedByCurve(h *squares.Search, parameters []int) (fixed []int) {
	const mostTries, triesForTheLast = 2000, 100 // one parameter is often left over, and no guess will change that
	basis, ones := qr.New(len(h.Points.Y), len(parameters)), slices.Repeat([]float64{1}, len(h.Points.Y))
	for try := range mostTries {
		if left := len(parameters) - len(fixed); left == 0 || left == 1 && try >= triesForTheLast {
			break
		}
		if h.Points.Curve.Set(h.Random()); try == 0 {
			h.Points.Curve.Set(h.Started())
		}
		var kept []int
		for _, j := range parameters {
			if basis.Keep(len(kept)); basis.Add(h.Points.Curve.Slopes(j), ones) > 10*distinct {
				kept = append(kept, j)
			}
		}
		if len(kept) > len(fixed) {
			fixed = kept
		}
	}
	return fixed
}

// checkDefined refuses a row in which G has no value, whatever the parameters, and rules that none keep.
func (s *sample) checkDefined(h *squares.Search) error {
	const mostTries, triesForRules = 300, 20
	l, isAllowed := s.newLikelihood(), false
	defined, open := make([]bool, len(s.y)), len(s.y)
	for try := 0; try < mostTries && open > 0 || try < triesForRules && !isAllowed; try++ {
		guess := []func() []float64{h.Random, h.Started}[try%2]
		isAllowed = l.Set(guess()) || isAllowed
		for i, x := range l.Heights() {
			if isFinite(x) && !defined[i] {
				defined[i], open = true, open-1
			}
		}
	}
	if i := slices.Index(defined, false); i >= 0 {
		return core.RefuseRow(s.row[i], "the equation is undefined in this row for every parameter that was tried, as under the log of 0 or a division by it; correct the row, or change the equation")
	}
	if !isAllowed {
		return core.Refuse("--set where: no parameters were found that keep all its rules; check them, or give some that do with --set start")
	}
	return nil
}

// checkIdentified refuses parameters whose effects on G are linearly dependent, wherever they are.
func (s *sample) checkIdentified(h *squares.Search) error {
	const tries = 400
	c, basis := h.Points.Curve.(curve), qr.New(len(h.Points.Y), s.p)
	var tangled []string
	for try, most := 0, -1; try < tries; try++ {
		theta := h.Random()
		if try < len(h.Found) {
			theta = h.Found[try].Theta
		}
		c.Set(theta)
		rank, names := c.tangle(basis)
		if rank == s.p {
			return nil
		}
		if rank > most && names != nil || rank == most && len(names) > len(tangled) {
			most, tangled = rank, names
		}
	}
	switch len(tangled) {
	case 0:
		return nil // nothing could be evaluated, which the search will report
	case 1:
		return s.RefuseAt(s.mention(tangled[0]), "a small change of %s changes no row, so it cannot be estimated, as when it only enters a comparison; fix it with --set known=%[1]s=VALUE", tangled[0])
	}
	return core.Refuse("the parameters %s cannot be told apart, since a change of one can be undone by the others in every row. "+
		"If one is meant to be a column, spell it as in the file. If their rows have too few different values, add some. "+
		"Otherwise leave one out, or fix it with --set known=%s=VALUE", list(tangled), tangled[len(tangled)-1])
}

// tangle returns the rank of dG/dθ, and the parameters that have a part in any dependence. Both are empty if it is no number.
func (c curve) tangle(basis *qr.Basis) (rank int, names []string) {
	const leastPart = 1e-7
	var kept []int
	var ones []float64
	basis.Keep(0)
	for j, name := range c.m.parameters {
		column := c.TypicalSlopes(j)
		size := floats.Norm(column, 2)
		if !isFinite(size * size) {
			return 0, nil
		} else if ones == nil {
			ones = slices.Repeat([]float64{1}, len(column))
		}
		if basis.Add(column, ones) > distinct {
			kept = append(kept, j)
			continue
		}
		basis.Keep(len(kept))
		shares := slices.Clone(basis.R(len(kept))[:len(kept)])
		basis.Solve(shares)
		for k, share := range shares {
			if other := c.m.parameters[kept[k]]; math.Abs(share)*floats.Norm(basis.R(k), 2) > leastPart*size && !slices.Contains(names, other) {
				names = append(names, other)
			}
		}
		names = append(names, name)
	}
	return len(kept), names
}

// checkMonotone refuses a G that does not only rise or only fall with the noise, at some parameters.
func (s *sample) checkMonotone(theta []float64) error {
	l := s.newLikelihood()
	l.Set(theta)
	spreads, last := l.Spreads(make([]float64, len(s.y))), make([]float64, len(s.y))
	if i := slices.Index(spreads, 0); i >= 0 && floats.Norm(spreads, 1) > 0 {
		return core.RefuseRow(s.row[i], "the noise has no effect in this row, so its value would have to be exact; add a noise of constant size, or remove the row")
	}
	for k, p := range []float64{0.001, 0.01, 0.05, 0.15, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 0.95, 0.99, 0.999} {
		l.machine.Set(noiseVariable, s.law.quantile(p))
		isCentral := p > 0.1 && p < 0.9 // in a tail, G may be level by rounding
		for i, g := range l.machine.Column(s.g) {
			if step := (g - last[i]) * sign(spreads[i]); spreads[i] == 0 || k > 0 && (step < 0 || step == 0 && isCentral) {
				return s.RefuseAt(s.Noise, "the response must only rise or only fall with the noise, which it does not under abs, a square or a choice; write it another way")
			}
			last[i] = g
		}
	}
	return nil
}
