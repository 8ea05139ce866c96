package regress

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/internal/small"
)

// fit is a plane, with its residuals and their scale.
type fit struct {
	coefficients, residuals []float64
	scale, log              float64 // log is that of the density in the model's coordinates
}

// leastSquarable is the least size of y whose residuals have squares with all their digits.
const leastSquarable = 1e-140

// localFits returns the highest modes of the density, best first. Heavy tails give it
// one for each plane that passes near many rows, so it climbs from least squares and
// from planes through a few rows. It refuses data on which the density has no finite integral.
func (m *model) localFits() ([]fit, error) {
	const most, work = 8, 3e6
	ones := slices.Repeat([]float64{1}, len(m.y))
	starts := []fit{m.leastSquares(ones)}
	if size := rootMeanSquare(m.y, m.freq); !(size < math.Inf(1)) || size < leastSquarable && floats.Norm(m.y, 1) > 0 {
		return nil, core.Refuse("y is too large or too small to square; give it in another unit")
	}
	if count := int(min(60, work/float64(len(m.y)*m.Width*m.Width))); !math.IsInf(m.errors.Tail(), 1) && count > 0 {
		for _, rows := range jacobian.Choose(m.freq, m.Width, count, core.Seed{}.Derive("planes").Rand()).Rows {
			if f, ok := m.through(rows); ok {
				starts = append(starts, f)
			}
		}
	}

	var fits []fit
	for _, f := range starts {
		err := m.checkSpread(f)
		if err == nil {
			f = m.climb(f)
			err = m.checkSpread(f)
		}
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(fits, func(g fit) bool {
			return floats.Distance(f.coefficients, g.coefficients, 2) < 0.3*g.scale/math.Sqrt(m.units)
		}) {
			fits = append(fits, f)
		}
	}
	slices.SortStableFunc(fits, func(a, b fit) int { return cmp.Compare(b.log, a.log) })
	return fits[:min(len(fits), most)], nil
}

// rounding returns the size below which a residual is an exact fit.
func (m *model) rounding(i int) float64 {
	return 1e-14*math.Abs(m.offset) + 1e-11*(math.Abs(m.y[i])+m.typical)
}

// checkSpread refuses a plane that holds too many of the units exactly. With k on it
// and the rest in a tail of order ν, the density of σ near 0 goes as σ^(q-k+ν(n-k)-1).
func (m *model) checkSpread(f fit) error {
	on := 0.0
	for i, residual := range f.residuals {
		if math.Abs(residual) <= m.rounding(i) {
			on += m.freq[i]
		}
	}
	switch {
	case on == m.units && (m.Width == 1 || floats.Min(m.y) == floats.Max(m.y)):
		return core.Refuse("every value is the same, so their spread cannot be estimated; the model needs different values")
	case on == m.units:
		return core.Refuse("the covariates fit y exactly, so there is no error to estimate; is y, or a copy of it, among them?")
	case float64(m.Width)-on+m.errors.Tail()*(m.units-on) <= 0:
		return core.Refuse("%.0f of the %.0f rows fit one plane exactly, which drives the scale of such heavy-tailed errors to 0; "+
			"give y with more digits, or use a model with lighter tails", on, m.units)
	}
	return nil
}

func (m *model) newFit(coefficients []float64) fit {
	f := fit{coefficients: coefficients, residuals: make([]float64, len(m.y))}
	for i, y := range m.y {
		f.residuals[i] = y - floats.Dot(m.Row(i), coefficients)
	}
	return f
}

// through returns the plane through q rows, if they fix one.
func (m *model) through(rows []int) (fit, bool) {
	var square, y []float64
	for _, i := range rows {
		square, y = append(square, m.Row(i)...), append(y, m.y[i])
	}
	ok := small.Solve(square, y, m.Width) > 1e-9
	return m.newFit(y), ok
}

func (m *model) leastSquares(weights []float64) fit {
	q := m.Width
	square, right := make([]float64, q*q), make([]float64, q)
	for i, y := range m.y {
		row, weight := m.Row(i), weights[i]*m.freq[i]
		floats.AddScaled(right, weight*y, row)
		for j, x := range row {
			floats.AddScaled(square[j*q:][:q], weight*x, row)
		}
	}
	small.Solve(square, right, q)
	return m.newFit(right)
}

// climb is the EM algorithm for t errors, as iteratively reweighted least squares.
func (m *model) climb(f fit) fit {
	const iterations = 200
	sizes := absolute(f.residuals)
	slices.Sort(sizes)
	scale, nu, weights := cmp.Or(sizes[(len(sizes)+m.Width)/2], sizes[len(sizes)-1]), m.errors.Tail(), sizes
	for range iterations {
		for i, residual := range f.residuals {
			weights[i] = (1 + 1/nu) / (1 + residual*residual/(scale*scale*nu))
		}
		next, squares := m.leastSquares(weights), 0.0
		for i, residual := range next.residuals {
			squares += m.freq[i] * weights[i] * residual * residual
		}
		before, moved := scale, floats.Distance(next.coefficients, f.coefficients, 2)
		f, scale = next, math.Sqrt(squares/(m.units-float64(m.Width)))
		if !((moved+math.Abs(scale-before))*math.Sqrt(m.units) > 0.01*scale) || scale < 1e-3*m.rounding(0) {
			break
		}
	}
	f.scale, f.log = scale, (float64(m.Width)-m.units)*math.Log(scale)
	for i, residual := range f.residuals {
		f.log += m.freq[i] * m.errors.LogPDF(residual/scale)
	}
	return f
}

func absolute(values []float64) []float64 {
	sizes := make([]float64, len(values))
	for i, x := range values {
		sizes[i] = math.Abs(x)
	}
	return sizes
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
