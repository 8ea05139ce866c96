package equation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
)

// checkDefined refuses a row in which G has no value, whatever the parameters.
func (h *search) checkDefined(s *sample) error {
	machine, open, ruled := s.newMachine(), len(s.y), true
	defined := make([]bool, len(s.y))
	for try := 0; try < 300 && open > 0; try++ {
		if set(machine, h.started()); try%2 == 0 {
			set(machine, h.random())
		}
		ruled = ruled && !s.allows(machine)
		for i, x := range machine.Column(s.curve) {
			if isFinite(x) && !defined[i] {
				defined[i], open = true, open-1
			}
		}
	}
	if i := slices.Index(defined, false); i >= 0 {
		return core.RefuseRow(s.row[i], "the equation is undefined in this row for every parameter that was tried, as under the log of 0 or a division by it; correct the row, or change the equation")
	}
	if ruled && len(s.rules) > 0 && !slices.ContainsFunc(make([]int, 20), func(int) bool { set(machine, h.started()); return s.allows(machine) }) {
		return core.Refuse("--set where: no parameters were found that keep all its rules; check them, or give some that do with --set start")
	}
	return nil
}

// checkIdentified refuses parameters whose effects on G are linearly dependent, wherever they are.
func (h *search) checkIdentified() error {
	basis, tangled := qr.New(len(h.target), h.p), []string(nil)
	ones, rank := slices.Repeat([]float64{1}, len(h.target)), -1
	h.typicalNoise(h.machine)
	for try := range 400 {
		theta := h.random()
		if try < len(h.found) {
			theta = h.found[try].theta
		}
		set(h.machine, theta)
		var kept []int
		var names []string
		basis.Keep(0)
		for j, n := range h.gradient {
			column := h.machine.Column(n)
			if !isFinite(floats.Dot(column, column)) {
				kept = nil
				break
			}
			if basis.Add(column, ones) > 1e-10 {
				kept = append(kept, j)
				continue
			}
			basis.Keep(len(kept))
			shares, size := slices.Clone(basis.R(len(kept))[:len(kept)]), floats.Norm(column, 2)
			basis.Solve(shares)
			for k, share := range shares {
				if math.Abs(share)*floats.Norm(basis.R(k), 2) > 1e-7*size && !slices.Contains(names, h.parameters[kept[k]]) {
					names = append(names, h.parameters[kept[k]])
				}
			}
			names = append(names, h.parameters[j])
		}
		if len(kept) == h.p {
			return nil
		}
		if len(kept) > rank && names != nil || len(kept) == rank && len(names) > len(tangled) {
			rank, tangled = len(kept), names
		}
	}
	switch len(tangled) {
	case 0:
		return nil // nothing could be evaluated, which the search will report
	case 1:
		return h.RefuseAt(h.mention(tangled[0]), "a small change of %s changes no row, so it cannot be estimated, as when it only enters a comparison; fix it with --set known=%[1]s=VALUE", tangled[0])
	}
	return core.Refuse("the parameters %s cannot be told apart, since a change of one can be undone by the others in every row. "+
		"If one is meant to be a column, spell it as in the file; otherwise leave one out, or fix it with --set known=%s=VALUE", list(tangled), tangled[len(tangled)-1])
}

// checkMonotone refuses a G that does not only rise or only fall with the noise, at some parameters.
func (l *likelihood) checkMonotone(theta []float64) error {
	set(l.machine, theta)
	spreads, last := l.spreads(make([]float64, len(l.y))), make([]float64, len(l.y))
	for k, p := range []float64{0.001, 0.01, 0.05, 0.15, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 0.95, 0.99, 0.999} {
		l.machine.Set(noiseVariable, l.law.quantile(p))
		for i, g := range l.machine.Column(l.g) {
			if spreads[i] == 0 && slices.ContainsFunc(spreads, func(x float64) bool { return x != 0 }) {
				return core.RefuseRow(l.row[i], "the noise has no effect in this row, so its value would have to be exact; add a noise of constant size, or remove the row")
			}
			if step := (g - last[i]) * sign(spreads[i]); spreads[i] == 0 || k > 0 && (step < 0 || step == 0 && p > 0.1 && p < 0.9) {
				return l.RefuseAt(l.Noise, "the response must only rise or only fall with the noise, which it does not under abs, a square or a choice; write it another way")
			}
			last[i] = g
		}
	}
	return nil
}

// sortOut finds which parameters the curve cannot fix. It takes those that shape the noise last.
func (h *search) sortOut() {
	order := slices.Concat(h.linear, h.others)
	if h.scale >= 0 {
		order = slices.Insert(order, len(h.linear), h.scale)
	}
	shapes := func(j int) bool { return h.Uses(h.slope).Has(j) && !slices.Contains(h.linear, j) }
	order = append(slices.DeleteFunc(slices.Clone(order), shapes), slices.DeleteFunc(order, func(j int) bool { return !shapes(j) })...)
	basis, fixed := qr.New(len(h.target), h.p), []int(nil)
	ofCurve := slices.DeleteFunc(slices.Clone(order), func(j int) bool { return !h.Uses(h.curve).Has(j) })
	for try := 0; try < 2000 && len(fixed) < len(ofCurve) && (try < 100 || len(fixed) < len(ofCurve)-1); try++ {
		if set(h.machine, h.random()); try == 0 {
			set(h.machine, h.started())
		}
		var kept []int
		for _, j := range ofCurve {
			if basis.Keep(len(kept)); basis.Add(h.machine.Column(h.curveGradient[j]), h.weights) > 1e-9 {
				kept = append(kept, j)
			}
		}
		if len(kept) > len(fixed) {
			fixed = kept
		}
	}
	// Random values may all be ones at which a curve is flat, so a parameter of the curve alone is never idle.
	isIdle := func(j int) bool { return !slices.Contains(fixed, j) && h.Uses(h.slope).Has(j) }
	for _, j := range order {
		switch k := slices.Index(h.linear, j); {
		case k >= 0 && isIdle(j):
			h.linear, h.others = slices.Delete(h.linear, k, k+1), append(h.others, j)
			fallthrough
		case isIdle(j):
			h.idle = append(h.idle, j)
		case k < 0:
			h.bent = append(h.bent, j)
		}
	}
}
