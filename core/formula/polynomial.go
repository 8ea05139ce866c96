package formula

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

const (
	maxDegree = 10
	// mostRounding is how far a polynomial, written out, may lie from its column, whose length is 1.
	mostRounding = 1e-6
)

func (e *Expr) isPolynomial() bool { return e.kind == call && e.text == "poly" }

// polynomial reads the arguments of poly(x, degree, raw). The degree is 0 if they have another form.
func (e *Expr) polynomial() (degree int, isRaw bool) {
	degree = 1
	for i := 1; i < len(e.args); i++ {
		switch x, isNumber := e.args[i].Number(); {
		case e.keys[i] == "raw" && isNumber:
			isRaw = x != 0
		case (e.keys[i] == "degree" || e.keys[i] == "" && i == 1) && isNumber && x == math.Floor(x) && x <= maxDegree:
			degree = int(x)
		default:
			return 0, false
		}
	}
	return degree, isRaw
}

func (e *Expr) checkPolynomial() *fault {
	if degree, _ := e.polynomial(); degree < 1 || e.keys[0] != "" {
		return &fault{e.at, fmt.Sprintf("write it as in poly(x, 2) or poly(x, 2, raw=TRUE), with one column and a degree up to %d", maxDegree)}
	}
	return e.args[0].check()
}

// LearnPolynomial is [Frame.Learn] for each column of poly(x, degree). It returns nil for any other variable.
// As in R, unless they are raw powers they are orthogonal in the data's rows, and their squares add up to 1.
func (f Frame) LearnPolynomial(e *Expr) (expressions []string, err error) {
	if !e.isPolynomial() {
		return nil, nil
	}
	x, err := f.Learn(e.args[0])
	if err != nil {
		return nil, err
	}
	column, err := f.Evaluate(e.args[0])
	if err != nil {
		return nil, err
	}
	degree, isRaw := e.polynomial()
	if sum := floats.Sum(column.Numbers); isRaw || column.Numbers == nil || math.IsNaN(sum-sum) { // coding it says what is wrong
		for power := 1; power <= degree; power++ {
			expressions = append(expressions, fmt.Sprintf("(%s)^%d", x, power))
		}
		return expressions, nil
	}
	values := slices.Clone(column.Numbers[:len(f.Freq)])
	if distinct := len(slices.Compact(slices.Sorted(slices.Values(values)))); distinct <= degree {
		return nil, core.Refuse("%s needs more than %d different values of %s, and there are %d; lower the degree", e, degree, e.args[0], distinct)
	}
	mean, sd := stat.MeanStdDev(values, f.Freq)
	floats.AddConst(-mean, values)
	floats.Scale(1/sd, values)
	polynomials := orthonormal(values, f.Freq, degree)
	if len(polynomials) <= degree {
		return nil, core.Refuse("%s would be spoilt by rounding, since the values of %s are so unevenly spread; lower the degree to %d, or transform them, as with log",
			e, e.args[0], len(polynomials)-1)
	}
	for _, coefficients := range polynomials[1:] {
		text := "0"
		for _, c := range slices.Backward(coefficients) { // Horner's rule
			text = fmt.Sprintf("(%v)+((%s)-(%v))/%v*(%s)", c, x, mean, sd, text)
		}
		expressions = append(expressions, text)
	}
	return expressions, nil
}

// orthonormal returns the coefficients, from the constant up, of each degree's polynomial at some points.
// It stops before the first that rounding spoils.
func orthonormal(z, freq []float64, degree int) (polynomials [][]float64) {
	var columns [][]float64
	dot := func(a, b []float64) (sum float64) {
		for i, f := range freq {
			sum += f * a[i] * b[i]
		}
		return sum
	}
	next, column := []float64{1}, slices.Repeat([]float64{1}, len(z))
	for range degree + 1 {
		for k, earlier := range columns {
			share := dot(column, earlier)
			floats.AddScaled(column, -share, earlier)
			floats.AddScaled(next[:k+1], -share, polynomials[k])
		}
		size := math.Sqrt(dot(column, column))
		floats.Scale(1/size, column)
		floats.Scale(1/size, next)
		if lost := floats.SubTo(make([]float64, len(z)), column, horner(next, z)); !(math.Sqrt(dot(lost, lost)) <= mostRounding) {
			break
		}
		columns, polynomials = append(columns, column), append(polynomials, next)
		next, column = append([]float64{0}, next...), floats.MulTo(make([]float64, len(z)), column, z)
	}
	return polynomials
}

// horner returns a polynomial's values at some points, by the steps that its written form takes.
func horner(coefficients, z []float64) []float64 {
	values := make([]float64, len(z))
	for _, c := range slices.Backward(coefficients) {
		floats.Mul(values, z)
		floats.AddConst(c, values)
	}
	return values
}
