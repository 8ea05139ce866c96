package squares

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// family is a curve whose slopes come from a step along the imaginary axis, which is exact.
type family struct {
	f     func(theta []complex128, x complex128) complex128
	x     []float64
	theta []complex128
}

func (c *family) Set(theta []float64) bool {
	c.theta = c.theta[:0]
	for _, x := range theta {
		c.theta = append(c.theta, complex(x, 0))
	}
	return true
}

func (c *family) each(part func(complex128) float64) (values []float64) {
	for _, x := range c.x {
		values = append(values, part(c.f(c.theta, complex(x, 0))))
	}
	return values
}

func (c *family) Heights() []float64 { return c.each(func(y complex128) float64 { return real(y) }) }

func (c *family) Slopes(j int) []float64 {
	const step = 1e-100
	c.theta[j] += step * 1i
	defer func() { c.theta[j] -= step * 1i }()
	return c.each(func(y complex128) float64 { return imag(y) / step })
}

func saturating(p []complex128, x complex128) complex128 { return p[0] * x / (p[1] + x) }
func wave(p []complex128, x complex128) complex128       { return p[0] * cmplx.Sin(p[1]*x) }

var places = floats.Span(make([]float64, 20), 1, 20)

// searchOf runs a search of a curve with one linear parameter and one positive one, at the places.
func searchOf(t *testing.T, f func([]complex128, complex128) complex128, mean func(x float64) float64, noise float64) *Search {
	points, rng := Points{Columns: [][]float64{places}, Curve: &family{f: f, x: places}}, core.Seed{1}.Rand()
	beside := slices.Clone(places)
	floats.AddConst(0.37, beside)
	points.Beside = &family{f: f, x: beside}
	for _, x := range places {
		points.Y, points.Freq = append(points.Y, mean(x)+noise*rng.NormFloat64()), append(points.Freq, 1)
	}
	s := NewSearch(Roles{Linear: []int{0}, Bent: []int{1}, Positive: []bool{false, true}}, points)
	if err := s.Run(t.Context(), false); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestProjectionIsWeightedLeastSquares(t *testing.T) {
	line := &family{f: func(p []complex128, x complex128) complex128 { return p[0] + p[1]*x }, x: []float64{1, 2, 4, 7}}
	y, weights, theta := []float64{2, 1, 5, 6}, []float64{1, 3, 1, 2}, make([]float64, 2)
	NewProjection(line, 2, []int{0, 1}, y, weights).Squares(theta)
	a, b := stat.LinearRegression(line.x, y, floats.MulTo(make([]float64, 4), weights, weights), false)
	if !floats.EqualApprox(theta, []float64{a, b}, 1e-12) {
		t.Errorf("got %v, want %v and %v", theta, a, b)
	}
}

func TestAnExactCurveIsFoundToTheLastDigitsInAnyUnit(t *testing.T) {
	for _, top := range []float64{-3e-9, 200, 7e11} {
		s := searchOf(t, saturating, func(x float64) float64 { return top * x / (4 + x) }, 0)
		theta := s.Found[0].Theta
		if sum := s.Projection.Finish(theta, s.Roles.Bent); !s.IsExact(sum) || math.Abs(theta[0]/top-1) > 1e-12 || math.Abs(theta[1]-4) > 1e-11 {
			t.Errorf("got %v with a sum of %g, want %g and 4", theta, sum, top)
		}
	}
}

func TestOfWavesThroughTheSamePointsTheLongestIsKept(t *testing.T) {
	s := searchOf(t, wave, func(x float64) float64 { return 5 * math.Sin((2*math.Pi+0.9)*x) }, 0.1)
	if got := s.Found[0].Theta; math.Abs(math.Abs(got[1])-0.9) > 0.01 || s.IsExact(s.Found[0].Sum) {
		t.Errorf("got %v", got)
	}
}

// On points that bend upwards the nearest saturating curve is a line, which no K gives.
func TestTheFirmestCurveIsShortOfTheRidge(t *testing.T) {
	s := searchOf(t, saturating, func(x float64) float64 { return x + x*x/500 }, 0.2)
	if slack := s.Slack(s.Found[0].Theta); slack < 5 {
		t.Fatalf("the descent stopped at %v, with a slack of only %g", s.Found[0].Theta, slack)
	}
	got, err := s.Firmest(t.Context(), s.FirmStarts(s.Found[0])[0])
	grid := floats.LogSpan(make([]float64, 2000), 1, 1e9)
	firmness := make([]float64, len(grid))
	for i, k := range grid {
		firmness[i] = s.measure([]float64{0, k}, s.firmness)
	}
	if want := grid[floats.MaxIdx(firmness)]; err != nil || math.Abs(math.Log(got[1]/want)) > 0.2 || want > 1e5 {
		t.Errorf("got %v and %v, where a grid has K = %g", got, err, want)
	}
}
