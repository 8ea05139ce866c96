package search

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// normal is the equation y = mean + sd*normal, with slopes by differences. Its one angle is θ₁x + θ₂.
type normal struct {
	mean, sd    func(theta []float64, x float64) float64
	x, y, theta []float64
}

func (n *normal) each(f func(i int, x float64) float64) (values []float64) {
	for i, x := range n.x {
		values = append(values, f(i, x))
	}
	return values
}

func (n *normal) slopes(j int, u func(i int) float64) []float64 {
	moved := slices.Clone(n.theta)
	return n.each(func(i int, x float64) float64 {
		g := func(v float64) float64 { moved[j] = v; return n.mean(moved, x) + n.sd(moved, x)*u(i) }
		return fd.Derivative(g, n.theta[j], &fd.Settings{Formula: fd.Central, Step: 1e-5 * cmp.Or(math.Abs(n.theta[j]), 1e5)})
	})
}

func (n *normal) Set(theta []float64) bool { n.theta = slices.Clone(theta); return true }
func (n *normal) Room(int) float64         { return 1 }
func (n *normal) Slopes(j int) []float64   { return n.slopes(j, func(int) float64 { return 0 }) }

func (n *normal) TypicalSlopes(j int) []float64 {
	return n.slopes(j, func(i int) float64 { return math.Sin(float64(i * i)) })
}

func (n *normal) Heights() []float64 {
	return n.each(func(_ int, x float64) float64 { return n.mean(n.theta, x) })
}

func (n *normal) Spreads(dst []float64) []float64 {
	return append(dst[:0], n.each(func(_ int, x float64) float64 { return normalSpread * n.sd(n.theta, x) })...)
}

func (n *normal) Edges(side int) []float64 {
	return slices.Repeat([]float64{math.Inf(2*side - 1)}, len(n.x))
}

func (n *normal) Angle(int) (angle, slope float64) { return n.theta[1]*meanSize(n.x) + n.theta[2], 1 }

func (n *normal) Log() (float64, []int) {
	return floats.Sum(n.each(func(i int, x float64) float64 {
		return distuv.Normal{Mu: n.mean(n.theta, x), Sigma: math.Abs(n.sd(n.theta, x))}.LogProb(n.y[i])
	})), nil
}

// plain returns a problem of so many parameters, of which the last is the scale.
func plain(p int, linear, bent []int) *Problem {
	roles := squares.Roles{Linear: linear, Bent: bent, Idle: []int{p - 1}, Positive: make([]bool, p)}
	roles.Positive[p-1] = true
	return &Problem{Roles: roles, Scale: p - 1, Others: bent, Intercept: None, Plain: true, Proportional: true}
}

func last(theta []float64, _ float64) float64 { return theta[len(theta)-1] }

// find fits an equation to 30 points that it made at some true parameters.
func find(t *testing.T, p *Problem, e normal, truth ...float64) (*Fit, error) {
	e.x = floats.Span(make([]float64, 30), 0.4, 12)
	rng := core.Seed{1}.Rand()
	e.y = e.each(func(_ int, x float64) float64 { return e.mean(truth, x) + e.sd(truth, x)*rng.NormFloat64() })
	p.New = func() Equation { own := e; return &own }
	p.All, p.Exact, p.Units = squares.Points{Y: e.y, Freq: ones(len(e.y)), Columns: [][]float64{e.x}}, len(e.y), float64(len(e.y))
	first := p.newSearch(p.New())
	if err := first.Run(t.Context(), false); err != nil {
		t.Fatal(err)
	}
	return Find(t.Context(), p, first)
}

func mustFind(t *testing.T, p *Problem, e normal, truth ...float64) *Fit {
	t.Helper()
	f, err := find(t, p, e, truth...)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func checkNear(t *testing.T, got []float64, tolerance float64, want ...float64) {
	t.Helper()
	if !(floats.Distance(got, want, math.Inf(1)) < tolerance) {
		t.Errorf("got %.4g, want %.4g", got, want)
	}
}

var exponentials = normal{sd: last, mean: func(p []float64, x float64) float64 { return p[0]*math.Exp(-x/p[1]) + p[2]*math.Exp(-x/p[3]) }}

func TestLikeTermsComeInOrderWithTheirOwnSigns(t *testing.T) {
	f := mustFind(t, plain(5, []int{0, 2}, []int{1, 3}), exponentials, -4, 9, 7, 1, 0.001)
	checkNear(t, f.Best, 0.05, 7, 1, -4, 9, 0.001)
	if rules := f.Symmetries.Rules(strings.Fields("a1 t1 a2 t2 sd")); !slices.Equal(rules, []string{"t2 > t1"}) || f.Rivals != nil {
		t.Errorf("got the rules %q and the rivals %v", rules, f.Rivals)
	}
}

func TestAWaveHasAPositiveAmplitudeAndItsPhaseInOneTurn(t *testing.T) {
	p := plain(4, []int{0}, []int{1, 2})
	p.Waves = []int{2}
	sine := normal{sd: last, mean: func(p []float64, x float64) float64 { return p[0] * math.Sin(p[1]*x+p[2]) }}
	f := mustFind(t, p, sine, -2, 0.7, 1+6*math.Pi, 0.01)
	checkNear(t, f.Best, 0.02, 2, 0.7, 1-math.Pi, 0.01)

	e, turned := p.New(), []float64{2, 0.7, 1 + math.Pi, 0.01}
	for _, twin := range [][]float64{turned, {-2, 0.7, 1, 0.01}, {-2, -0.7, math.Pi - 1, 0.01}} {
		if e.Set(twin); f.Symmetries.Keep(e, twin) {
			t.Errorf("%.2f is kept too", twin)
		}
	}
	f.Symmetries.Wrap(e, turned)
	checkNear(t, turned, 1e-12, 2, 0.7, 1-math.Pi, 0.01)
}

func TestEveryGroupsScaleIsPositive(t *testing.T) {
	p := &Problem{Roles: squares.Roles{Linear: []int{0}, Idle: []int{1, 2}, Positive: make([]bool, 3)}, Scale: None, Others: []int{1, 2}}
	groups := normal{
		mean: func(p []float64, _ float64) float64 { return p[0] },
		sd:   func(p []float64, x float64) float64 { return p[1+int(x/7)] },
	}
	checkNear(t, mustFind(t, p, groups, 5, 0.2, -0.5).Best, 0.2, 5, 0.2, 0.5)
}

func TestAnExactFitIsItsOwnFailure(t *testing.T) {
	if _, err := find(t, plain(5, []int{0, 2}, []int{1, 3}), exponentials, 7, 1, -4, 9, 0); !errors.Is(err, ErrExact) {
		t.Errorf("got %v", err)
	}
}

func TestAChartKnowsItsVolumeAndFindsItsPoints(t *testing.T) {
	p := plain(5, []int{0, 2}, []int{1, 3})
	w, z := mustFind(t, p, exponentials, 7, 2, -9, 8, 0.1).Chart.NewWalker(p.New()), []float64{0.4, -1.1, 0.7, 1.3, -0.2}
	slopes := mat.NewDense(5, 5, nil)
	fd.Jacobian(slopes, func(theta, z []float64) { w.Move(z); copy(theta, w.Theta) }, z, &fd.JacobianSettings{Formula: fd.Central, Step: 1e-4})
	want, _ := mat.LogDet(slopes)
	checkNear(t, []float64{w.Move(z)}, 1e-4, want)
	checkNear(t, w.locate(slices.Clone(w.Theta)), 1e-6, z...)
}

func TestAnyPossibleCostBeatsAnyOther(t *testing.T) {
	ranked := []cost{{0, -1e300}, {0, 1e300}, {1e-9, math.Inf(1)}, {2, math.Inf(1)}, forbidden}
	for i, a := range ranked {
		for j, b := range ranked {
			if a.beats(b) != (i < j) {
				t.Errorf("%v beats %v: %v", a, b, a.beats(b))
			}
		}
	}
}
