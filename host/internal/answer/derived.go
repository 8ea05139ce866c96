package answer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/derive"
	"github.com/fidhost/fidhost/host/internal/summary"
	"github.com/fidhost/fidhost/internal/unbounded"
)

// A derived quantity is drawn at its parameters' points. Their own limits may rest on more than those: on
// a formula, a guard, or the whole of an inverse set. This file carries that over.

// limits are a quantity's before any guard, and as they are reported. Conservative ones that it lacks are NaN.
type limits struct{ published, reported summary.Interval }

// excess returns how much further the reported limits go.
func (l limits) excess() profile.Limits {
	return profile.Limits{Lower: positive(l.published.Lower - l.reported.Lower), Upper: positive(l.reported.Upper - l.published.Upper)}
}

// argument is a parameter that a derived quantity uses.
type argument struct {
	summary.Draws
	limits
}

// derivedColumns is limitColumns for a table of derived quantities.
func (w *writer) derivedColumns(t drawn) (columns, published []core.Column) {
	var before, after []summary.Interval
	shape := core.Point
	for _, l := range w.derivedLimits(t) {
		if before, after = append(before, l.published), append(after, l.reported); !math.IsNaN(l.reported.LowerConservative) {
			shape = core.Within
		}
	}
	if w.Method == core.Guarded {
		published = publishedColumns(before)
	}
	return append([]core.Column{t.Key}, intervalColumns(shape, after)...), published
}

// derivedGuard returns the guard that such a table brings to a difference between groups.
func (w *writer) derivedGuard(t drawn) *guard {
	g := new(guard)
	for _, l := range w.derivedLimits(t) {
		g.excess = append(g.excess, l.excess())
	}
	return g
}

// derivedLimits returns those of each quantity in such a table.
func (w *writer) derivedLimits(t drawn) []limits {
	if w.derived[t.part] != nil {
		return w.derived[t.part]
	}
	tables, ofTable := w.tablesOf(t.part), map[int][]limits{}
	for i, f := range t.Derived {
		var arguments []argument
		for _, p := range f.Arguments {
			if ofTable[p.Table] == nil {
				ofTable[p.Table] = w.ownLimits(tables[p.Table])
			}
			arguments = append(arguments, argument{tables[p.Table].draws(p.Line), ofTable[p.Table][p.Line]})
		}
		l, found := image(f, arguments)
		if !found {
			v := withoutConservative(t.draws(i).Interval(w.Tail))
			if l, found = overPoints(f, tables, v); !found {
				l = limits{v, w.overGuards(f, arguments, w.overShares(f, arguments, tables, v))}
			}
		}
		w.derived[t.part] = append(w.derived[t.part], l)
	}
	return w.derived[t.part]
}

// ownLimits returns those of each quantity in one of the model's tables.
func (w *writer) ownLimits(t drawn) (all []limits) {
	if t.IsExact() {
		for i := range t.Key.Len() {
			v := knownInterval(core.Data{Columns: t.Known}, i)
			all = append(all, limits{v, v})
		}
		return all
	}
	q := w.quantitiesOf(t)
	published := w.intervals(q)
	reported := slices.Clone(published)
	if q.guard != nil {
		w.widen(q, reported)
	}
	for i, v := range reported {
		if t.Shape == core.Point {
			v = withoutConservative(v)
		}
		all = append(all, limits{withoutConservative(published[i]), v})
	}
	return all
}

// knownInterval returns the ith line of an exact table.
func knownInterval(known core.Data, i int) summary.Interval {
	value := func(name string) float64 { return core.Inputs{Data: known}.Or(name, i, math.NaN()) }
	return summary.Interval{
		Estimate: value("estimate"), Lower: value("lower"), Upper: value("upper"),
		LowerConservative: value("lower_conservative"), UpperConservative: value("upper_conservative"),
	}
}

func withoutConservative(v summary.Interval) summary.Interval {
	v.LowerConservative, v.UpperConservative = math.NaN(), math.NaN()
	return v
}

// image returns the limits of a monotone function of one parameter, which are its values at that one's limits.
// It reports false for any other function.
func image(f derive.Function, arguments []argument) (_ limits, isMonotone bool) {
	if len(arguments) != 1 {
		return limits{}, false
	}
	a, evaluate := arguments[0], f.Evaluator()
	at := func(x float64) float64 {
		if math.IsNaN(x) {
			return x
		}
		return evaluate([]float64{x})
	}
	v := a.reported
	values := slices.DeleteFunc(append(slices.Clone(a.Point), v.Estimate, v.Lower, v.Upper, v.LowerConservative, v.UpperConservative), math.IsNaN)
	summary.Sort(values)
	for i, x := range values {
		values[i] = at(x)
	}
	falls := values[0] > values[len(values)-1]
	if falls {
		slices.Reverse(values)
	}
	mapped := func(v summary.Interval) summary.Interval {
		if falls {
			v.Lower, v.Upper, v.LowerConservative, v.UpperConservative = v.Upper, v.Lower, v.UpperConservative, v.LowerConservative
		}
		return summary.Interval{Estimate: at(v.Estimate), Lower: at(v.Lower), Upper: at(v.Upper), LowerConservative: at(v.LowerConservative), UpperConservative: at(v.UpperConservative)}
	}
	return limits{mapped(a.published), mapped(a.reported)}, !floats.HasNaN(values) && slices.IsSorted(values)
}

// overPoints widens a function's interval to its values at the points of a guard. It reports false unless all
// its arguments are in one table, whose guard has points.
func overPoints(f derive.Function, tables []drawn, v summary.Interval) (_ limits, found bool) {
	if !isOfOneTable(f) || tables[f.Arguments[0].Table].Guard.Points == nil {
		return limits{}, false
	}
	t, evaluate, arguments := tables[f.Arguments[0].Table], f.Evaluator(), make([]float64, len(f.Arguments))
	least, greatest := unbounded.Range(t.Guard, t.Key.Len(), func(values []float64) float64 {
		for k, p := range f.Arguments {
			arguments[k] = values[p.Line]
		}
		return evaluate(arguments)
	})
	return limits{v, v.Including(lowest(v.Lower, least), highest(v.Upper, greatest))}, true
}

func isOfOneTable(f derive.Function) bool {
	return len(f.Arguments) > 0 && f.Arguments[0].Table == f.Arguments[len(f.Arguments)-1].Table
}

// overGuards widens a function's interval for those of its arguments that are guarded. Each draw of one becomes a
// range that reaches as much further as its guard does, though not past its limits. As in a difference
// between groups, the guards are biases, and add up.
func (w *writer) overGuards(f derive.Function, arguments []argument, v summary.Interval) summary.Interval {
	excess := make([]profile.Limits, len(arguments))
	for k, a := range arguments {
		excess[k] = a.clearExcess()
	}
	if !slices.ContainsFunc(excess, func(e profile.Limits) bool { return e.Lower > 0 || e.Upper > 0 }) {
		return v
	}
	evaluate := f.Evaluator()
	bounds := eachBox(arguments, func(_ int, box derive.Box) (least, greatest float64) {
		for k, x := range box.Point {
			own := arguments[k].reported
			box.Lower[k], box.Upper[k] = lowest(x, highest(own.Lower, x-excess[k].Lower)), highest(x, lowest(own.Upper, x+excess[k].Upper))
		}
		return box.Extremes(evaluate)
	}).Interval(w.Tail)
	return v.Including(bounds.LowerConservative, bounds.UpperConservative)
}

// clearExcess leaves out an excess that may be only Monte Carlo error. A function of closely correlated
// parameters would magnify that.
func (l limits) clearExcess() profile.Limits {
	const noise = 0.05 // of an interval's width: about 2.3 standard errors of a limit, at 1,000 effective draws
	excess, width := l.excess(), l.published.Upper-l.published.Lower
	for _, side := range []*float64{&excess.Lower, &excess.Upper} {
		if *side < noise*width && !math.IsInf(width, 0) {
			*side = 0
		}
	}
	return excess
}

// overShares widens the interval of a function of several shares of a whole, each of which is drawn with bounds.
//
// The point of a draw gives what the data leave open to one of all the shares, so it seldom reaches
// an end of the function's range over the set. The limits are instead half-corrected, as those of one
// proportion are: the function is at its least in half of the draws, and at its greatest in the others.
func (w *writer) overShares(f derive.Function, arguments []argument, tables []drawn, v summary.Interval) summary.Interval {
	if len(arguments) < 2 || !isOfOneTable(f) {
		return v
	}
	lower, upper, areShares := sumsOfShares(tables[f.Arguments[0].Table])
	if !areShares {
		return v
	}
	evaluate := f.Evaluator()
	half := eachBox(arguments, func(i int, box derive.Box) (least, greatest float64) {
		for k, a := range arguments {
			box.Lower[k], box.Upper[k] = a.Lower[i], a.Upper[i]
		}
		spare, room := 1-lower[i], floats.Sum(box.Upper)-floats.Sum(box.Lower)
		roomOfOthers := upper[i] - lower[i] - room
		return box.ExtremesOfShares(evaluate, spare-roomOfOthers, spare)
	}).Interval(w.Tail)
	v.LowerConservative, v.UpperConservative = half.LowerConservative, half.UpperConservative
	return v.Including(half.Lower, half.Upper).Including(v.Lower, v.Upper)
}

// sumsOfShares returns those of a table's lower and of its upper bounds in each draw, if its points are the shares of a whole.
func sumsOfShares(t drawn) (lower, upper []float64, areShares bool) {
	if !t.Probability || t.Shape != core.Within {
		return nil, nil, false
	}
	sums := t.draws(0)
	for i := 1; i < t.Key.Len(); i++ {
		d := t.draws(i)
		floats.Add(sums.Lower, d.Lower)
		floats.Add(sums.Point, d.Point)
		floats.Add(sums.Upper, d.Upper)
	}
	return sums.Lower, sums.Upper, derive.IsWhole(floats.Min(sums.Point)) && derive.IsWhole(floats.Max(sums.Point))
}

// eachBox returns the draws of a function's bounds. The box that it passes on has the ith draw's point, and room for its ends.
func eachBox(arguments []argument, bounds func(i int, box derive.Box) (least, greatest float64)) (d summary.Draws) {
	n := len(arguments)
	box := derive.Box{Lower: make([]float64, n), Point: make([]float64, n), Upper: make([]float64, n)}
	for i := range arguments[0].Point {
		for k, a := range arguments {
			box.Point[k] = a.Point[i]
		}
		least, greatest := bounds(i, box)
		d.Lower, d.Upper = append(d.Lower, least), append(d.Upper, greatest)
	}
	return d
}
