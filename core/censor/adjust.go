package censor

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
)

// Tails returns P(X ≤ x) and P(X > x) at a finite x.
type Tails func(theta []float64, x float64) (lower, upper float64)

// hazard returns -log P(X > x).
func (t Tails) hazard(theta []float64, x float64) float64 {
	if math.IsInf(x, -1) {
		return 0
	}
	lower, upper := t(theta, x)
	if lower < upper {
		return -math.Log1p(-lower)
	}
	return -math.Log(upper)
}

// Adjust completes the density of one distribution, whose likelihood takes no account of entry,
// and whose Jacobian is over the exact rows. It applies [FromOption] too. It changes nothing
// that is right as it stands.
//
// With delayed entry a row's equation is that of its own conditional distribution, so both the
// likelihood and the Jacobian change.
//
// With fewer exact values than parameters there is no such Jacobian. It then runs over the ends of
// all rows, each divided by its row's probability and not by a density. That is the distribution of
// the inverse set's vertices, which package polygon derives.
func Adjust(d *core.Density, units []Unit, tails Tails, options core.Options) {
	if len(d.Y) < d.Dim || slices.ContainsFunc(units, Unit.IsLate) {
		a := newAdjusted(*d, units, tails, options.Norm())
		d.Evaluate, d.Inverse, d.LogPDF = a.evaluate, nil, nil // the other methods would not know
		d.Complete, d.Censored = d.Complete && len(d.Y) >= d.Dim, len(a.ends)
	}
	if from, given := options.Numbers[FromOption().Name]; given {
		condition(d, from, tails)
	}
}

// Conditional adds to the titles of a plan that they are for units that last beyond a time.
func Conditional(plan *core.Plan, from float64) {
	for i, t := range plan.Tables {
		if t.Key.Numbers != nil {
			plan.Tables[i].Title, plan.Tables[i].Paper = fmt.Sprintf("%s, among those that last beyond %g", t.Title, from), ""
		}
	}
}

func condition(d *core.Density, from float64, tails Tails) {
	quantile, extend := d.Quantile, d.Extend
	d.Inverse, d.LogPDF = nil, nil
	d.CDF = core.EachRow(func(theta []float64, _ int, x float64) float64 {
		switch gained := tails.hazard(theta, x) - tails.hazard(theta, from); {
		case x <= from:
			return 0
		case math.IsNaN(gained): // none lasts so long
			return 1
		default:
			return -math.Expm1(-gained)
		}
	})
	d.Quantile = func(ctx context.Context, p core.Points, dst []float64) error {
		p.X = slices.Clone(p.X)
		for i, u := range p.X {
			_, lasting := tails(p.At[i*d.Width:][:d.Width], from)
			p.X[i] = min(1-(1-u)*lasting, math.Nextafter(1, 0))
		}
		err := quantile(ctx, p, dst)
		for i := range dst {
			dst[i] = max(dst[i], from)
		}
		return err
	}
	d.Extend = func(ctx context.Context, request core.Request, plan *core.Plan) error {
		if Conditional(plan, from); extend == nil {
			return nil
		}
		return extend(ctx, request, plan)
	}
}

// adjusted finds dG/dz by differences. With H the cumulative hazard, a row of it is
// d(H(x) - H(entry))/dz times P(X > x)/f(x).
type adjusted struct {
	core.Density
	tails   Tails
	late    []Unit
	ends    []end
	step    float64 // of the differences
	norm    *jacobian.Matrix
	buffers sync.Pool
}

// end is a value that gives the Jacobian a row.
type end struct {
	Unit
	x float64
}

func newAdjusted(d core.Density, units []Unit, tails Tails, norm core.Norm) *adjusted {
	a := &adjusted{Density: d, tails: tails, late: slices.DeleteFunc(slices.Clone(units), func(u Unit) bool { return !u.IsLate() })}
	var freq []float64
	for _, u := range units {
		for _, x := range slices.Compact([]float64{u.Left, u.Right}) {
			if x > u.Entry && !math.IsInf(x, 0) && (u.IsExact() || len(d.Y) < d.Dim) {
				a.ends, freq = append(a.ends, end{u, x}), append(freq, u.Freq)
			}
		}
	}
	if len(d.Y) < d.Dim {
		norm = core.LInfinity
	}
	a.step = stepFor(a.ends)
	a.norm = jacobian.NewMatrix(freq, d.Dim, norm, jacobian.Enough)
	a.buffers.New = func() any { return new(make([]float64, (d.Dim+1)*(d.Dim+2+d.Width)+d.Dim*len(a.ends))) }
	return a
}

// stepFor returns a step that is well above the rounding of θ. That grows with the values' size over their spread.
func stepFor(ends []end) float64 {
	const least, most = 1e-6, 0.03
	const clearOfRounding = 1e-11 // a thousand times the error of a value that has passed through its logarithm
	var x []float64
	for _, e := range ends {
		x = append(x, e.x)
	}
	slices.Sort(x)
	if x = slices.Compact(x); len(x) < 2 {
		return least
	}
	size, spread := math.Abs(x[len(x)/2]), x[3*len(x)/4]-x[len(x)/4]
	return min(max(clearOfRounding*size/spread, least), most)
}

func (a *adjusted) evaluate(ctx context.Context, points core.Points, dst []float64) error {
	const remote = 500 // a hazard at entry past which the differences would be rounding alone
	p, width := a.Dim, 2+a.Width
	buffer := a.buffers.Get().(*[]float64)
	defer a.buffers.Put(buffer)
	near, values, rows := (*buffer)[:(p+1)*p], (*buffer)[(p+1)*p:][:(p+1)*width], (*buffer)[(p+1)*(p+width):][:p*len(a.ends)]
	for k := 0; k < len(points.At); k, dst = k+p, dst[width:] {
		for j := range p + 1 {
			if copy(near[j*p:][:p], points.At[k:]); j > 0 {
				near[j*p+j-1] += a.step
			}
		}
		if err := a.Evaluate(ctx, core.Points{At: near}, values); err != nil {
			return err
		}
		theta := func(j int) []float64 { return values[j*width+2:][:a.Width] }
		copy(dst[:width], values)
		for _, u := range a.late {
			hazard := a.tails.hazard(theta(0), u.Entry)
			if dst[0] += u.Freq * hazard; !(hazard < remote) || math.IsNaN(dst[0]) {
				dst[0] = math.Inf(-1)
			}
		}
		for i := 0; i < len(a.ends) && !math.IsInf(dst[0], -1); i++ {
			e := a.ends[i]
			hazard := a.tails.hazard(theta(0), e.x)
			gained, weight := hazard-a.tails.hazard(theta(0), e.Entry), a.weight(ctx, theta(0), e, hazard)/a.step
			for j := range p {
				if rows[i*p+j] = weight * (a.tails.hazard(theta(j+1), e.x) - a.tails.hazard(theta(j+1), e.Entry) - gained); weight == 0 {
					rows[i*p+j] = 0
				}
			}
		}
		if dst[1] = a.norm.Log(rows); math.IsNaN(dst[1]) {
			dst[0] = math.Inf(-1)
		}
	}
	return nil
}

// weight returns P(X > x) over the density or the probability of an end's row.
func (a *adjusted) weight(ctx context.Context, theta []float64, e end, hazard float64) float64 {
	if !e.IsExact() {
		left, within := a.tails.hazard(theta, e.Left), 1.0
		if !math.IsInf(e.Right, 1) {
			within = -math.Expm1(left - a.tails.hazard(theta, e.Right))
		}
		return math.Exp(left-hazard) / within
	}
	var log [1]float64
	_ = a.LogPDF(ctx, core.Points{At: theta, Rows: []int{0}, X: []float64{e.x}}, log[:]) // it is the model's own arithmetic
	if len(a.Y) < a.Dim {                                                                // an exact value is the limit of a short interval
		log[0] += math.Log(1e-9 * max(math.Abs(e.x), 1e-100))
	}
	return math.Exp(-hazard - log[0])
}
