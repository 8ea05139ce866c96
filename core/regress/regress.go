// Package regress is linear regression, Y = Xβ + σU, with errors U from a t
// distribution. Then dG/dθ = (X, U), and J is a constant over σ under either norm: Example
// 2.3 of Hannig, Iyer, Lai and Lee (2016).
package regress

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/internal/small"
)

// Errors is the law of U: a t distribution, which includes the Cauchy and the normal.
type Errors interface {
	LogPDF(u float64) float64
	CDF(u float64) float64
	Quantile(p float64) float64

	// Tail is the degrees of freedom ν ≥ 1, or +Inf for the normal.
	Tail() float64
}

// Layout returns the columns that a regression reads.
func Layout() core.Layout {
	return core.Layout{
		{Name: "y", Kind: core.Real, Help: "the response", Synonyms: []string{"response", "outcome"}},
		{Name: "predictors", Kind: core.Covariates, Optional: true, Help: "the covariates; a column of text is read as categories (a factor)", Decoys: []core.Decoy{{
			Words:  []string{"status", "censored", "censor", "cens", "cnsr", "event", "fustat"},
			Advice: "a mark of censored rows, and this model takes every response as exact. For lifetimes or detection limits use --model lifereg",
		}}},
	}
}

// Options returns the options that choose and code the covariates.
func Options() []core.Option {
	return []core.Option{
		{Name: "formula", Kind: core.Text, Formula: true, Help: "the model in R's notation, as in y ~ a*b + log(x)"},
		{Name: "predictors", Kind: core.Text, Help: "in place of a formula: the covariates' headers, with commas between, and a:b for an interaction; all other columns if absent"},
		{Name: "factors", Kind: core.Text, Labels: true, Help: "covariates whose numbers stand for categories, to be read as factors"},
	}
}

// model is a regression in an orthogonal basis, about a robust fit.
//
// Its coordinates are the distance of each coefficient from that fit, in units of
// (σ + reach)/√n, and the log of σ over the fit's. With normal errors reach is 0, and
// they are independent. Otherwise it keeps other modes in place as σ falls to 0.
// Its θ is β, σ, and the distances in the response's own unit.
type model struct {
	Basis
	errors  Errors
	freq    []float64
	units   float64
	offset  float64   // a middle value of y, taken out so that a shift costs no precision
	known   []float64 // the design's own offset, or nil
	y       []float64 // less both
	typical float64   // the median size of that
	centre  fit
	reach   float64
	logNorm float64 // log D(basis, residuals)
}

// Bind makes the problem for data in [Layout]. The scale σ is reported under the given name.
func Bind(data core.Data, options core.Options, errors Errors, scale, title string) (core.Problem, error) {
	design, err := NewDesign(data, "predictors", options)
	if err != nil {
		return core.Problem{}, err
	}
	names, y, fresh := append(design.Coefficients(), scale), design.Y, data.NewRows()
	m, err := newModel(design, names, data, errors)
	if err != nil {
		return core.Problem{}, err
	}
	fits, err := m.localFits()
	if err != nil {
		return core.Problem{}, err
	}
	m.centre = fits[0]
	for _, f := range fits {
		if !math.IsInf(errors.Tail(), 1) {
			m.reach = max(m.reach, m.centre.scale/2, floats.Distance(f.coefficients, m.centre.coefficients, 2))
		}
	}
	complete := m.setNorm(options.Norm())

	d := &core.Density{
		Names: names, Width: 2*m.Width + 1, Title: title, Dim: m.Width + 1,
		Y: y, Freq: data.Freq, Identical: design.Names == nil && design.Offset == nil, New: fresh,
		Evaluate: m.evaluate, HasJacobian: true, Complete: complete, Update: m.update, Inverse: core.EachTuple(m.Width+1, m.inverse),
		Quantile: core.EachRow(func(theta []float64, row int, u float64) float64 {
			return m.shift(row) + (m.mean(theta, row) + theta[m.Width]*errors.Quantile(u))
		}),
		CDF: core.EachRow(func(theta []float64, row int, y float64) float64 { return errors.CDF(m.standard(theta, row, y)) }),
		LogPDF: core.EachRow(func(theta []float64, row int, y float64) float64 {
			return errors.LogPDF(m.standard(theta, row, y)) - math.Log(theta[m.Width])
		}),
	}
	for _, f := range fits {
		z := floats.SubTo(make([]float64, m.Width), f.coefficients, m.centre.coefficients)
		d.Starts = append(d.Starts, m.coordinates(append(z, f.scale))...)
	}
	if math.IsInf(errors.Tail(), 1) {
		d.Exact = m.exact()
	}
	return core.Problem{Density: d, Regression: design.Regression(""), Notes: design.Notes}, nil
}

func newModel(design *Design, names []string, data core.Data, errors Errors) (m *model, err error) {
	n := len(design.Y)
	switch {
	case design.Effects != nil:
		return nil, core.Refuse("--set formula: %s is a random effect, which this model does not take; use --model mixed", design.Effects[0].Group)
	case len(names) == 1:
		return nil, core.Refuse("--set formula: it has no intercept and no term; add one")
	case n < len(names):
		return nil, core.Refuse("the model has %d parameters and the data only %d different rows; add rows, or choose fewer covariates with --set predictors=...", len(names), n)
	}
	if err := CheckNames(names); err != nil {
		return nil, err
	}
	m = &model{errors: errors, freq: data.Freq, units: floats.Sum(data.Freq), known: design.Offset, y: slices.Clone(design.Y)}
	if m.known != nil {
		floats.Sub(m.y, m.known[:n])
	}
	if design.Intercept {
		m.offset = median(m.y)
	}
	floats.AddConst(-m.offset, m.y)
	m.typical = median(absolute(m.y))
	m.Basis, err = design.Basis(data.Freq, n+data.NewRows())
	return m, err
}

// shift returns what was taken out of a row's y.
func (m *model) shift(row int) float64 {
	if m.known == nil {
		return m.offset
	}
	return m.offset + m.known[row]
}

// coefficients sets those of the design, at some distances from the centre.
func (m *model) coefficients(beta, distances []float64) {
	clear(beta)
	for j, back := range m.Back {
		floats.AddScaled(beta, m.centre.coefficients[j]+distances[j], back)
	}
	beta[0] += m.offset
}

// setNorm finds the constant in J, which matters only when models are compared. It reports
// whether that is the constant of the norm asked for.
func (m *model) setNorm(norm core.Norm) bool {
	const largest = 20    // columns, past which a sample of determinants is slow and mostly zeros
	const tuples = 10_000 // which give it to about 2%
	var a []float64
	for i, residual := range m.centre.residuals {
		a = append(append(a, m.Row(i)...), residual)
	}
	if m.logNorm = math.Inf(-1); m.Width < largest {
		m.logNorm = jacobian.NewMatrix(m.freq, m.Width+1, norm, tuples).Log(a)
	}
	if math.IsInf(m.logNorm, -1) {
		m.logNorm = jacobian.NewMatrix(m.freq, m.Width+1, core.L2, 0).Log(a)
		return norm == core.L2
	}
	return true
}

// coordinates turns the distances from the centre, followed by σ, into z in place.
func (m *model) coordinates(z []float64) []float64 {
	floats.Scale(math.Sqrt(m.units)/(z[m.Width]+m.reach), z[:m.Width])
	z[m.Width] = math.Log(z[m.Width] / m.centre.scale)
	return z
}

func (m *model) mean(theta []float64, row int) float64 {
	return floats.Dot(m.Row(row), m.centre.coefficients) + floats.Dot(m.Row(row), theta[m.Width+1:])
}

func (m *model) standard(theta []float64, row int, y float64) float64 {
	return (y - m.shift(row) - m.mean(theta, row)) / theta[m.Width]
}

func (m *model) evaluate(_ context.Context, points core.Points, dst []float64) error {
	q, logCentre, logRoot := m.Width, math.Log(m.centre.scale), math.Log(m.units)/2
	for z := range slices.Chunk(points.At, q+1) {
		beta, distances := dst[2:][:q], dst[3+q:][:q]
		logSigma := logCentre + z[q]
		sigma := math.Exp(logSigma)
		floats.ScaleTo(distances, (sigma+m.reach)/math.Sqrt(m.units), z[:q])

		sum := 0.0
		for i, residual := range m.centre.residuals {
			for j, x := range m.Row(i) {
				residual -= x * distances[j]
			}
			sum += m.freq[i] * m.errors.LogPDF(residual/sigma)
		}
		dst[0], dst[1], dst[2+q] = sum-m.units*logSigma, m.logNorm+float64(q)*(math.Log(sigma+m.reach)-logRoot), sigma

		m.coefficients(beta, distances)
		dst = dst[2*q+3:]
	}
	return nil
}

// inverse is Q: the plane and the σ through a tuple of rows with the given errors.
func (m *model) inverse(rows []int, u, z []float64) bool {
	p := m.Width + 1
	square, size := make([]float64, 0, p*p), 0.0
	for j, i := range rows {
		square, z[j] = append(append(square, m.Row(i)...), m.errors.Quantile(u[j])), m.centre.residuals[i]
		size = max(size, math.Abs(square[len(square)-1]))
	}
	// But for rounding, rows that fix no plane give no solution, and rows on one give σ = 0.
	if small.Solve(square, z, p) < 1e-10*size || !(z[m.Width] > 1e-11*m.centre.scale) {
		return false
	}
	m.coordinates(z)
	return true
}
