package equation

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// model is an equation y = G(u, θ), with all that follows from it by algebra. Here y is the left side.
type model struct {
	*compiler
	p int // parameters

	g, slope tape.Node   // G, and dG/du
	gradient []tape.Node // dG/dθ
	inverse  tape.Node   // the u that gives y, or None if it must be searched for

	left, leftSlope, back tape.Node // y from the response, its derivative, and the response from y

	// The curve is the median of y. The quartiles give its spread, and the edges its range.
	curve            tape.Node
	curveGradient    []tape.Node
	quartiles, edges [2]tape.Node

	scale  int   // the parameter that is the factor of the noise, and positive; or -1
	linear []int // the curve is linear in these together

	isWavy bool // the curve has a sine, a cosine or a tangent
	waves  []wave

	positive []bool
	rules    []tape.Node // of the option where, which must not be 0
	ruled    tape.Set    // the parameters in those
	derived  []tape.Node // the lines that depend on the parameters alone
	names    []string    // of the parameters, and then of those
}

// wave is an angle of the curve, with a parameter that shifts it equally in all rows.
type wave struct {
	angle, slope tape.Node
	phase        int
}

func newModel(columns []core.Column, options core.Options) (m *model, err error) {
	m = new(model)
	if m.compiler, err = newCompiler(columns, options); err != nil {
		return nil, err
	}
	if m.g, m.left, m.back, err = m.sides(); err != nil {
		return nil, err
	}
	m.p, m.names = len(m.parameters), slices.Clone(m.parameters)
	if err := m.addLines(); err != nil {
		return nil, err
	}
	at := func(p float64) tape.Node { return m.Substitute(m.g, noiseVariable, m.Constant(m.law.quantile(p))) }
	m.curve, m.quartiles, m.edges = at(0.5), [2]tape.Node{at(0.25), at(0.75)}, [2]tape.Node{at(0), at(1)}
	m.slope, m.leftSlope = m.Derive(m.g, noiseVariable), m.Derive(m.left, valueVariable)
	m.inverse = m.Invert(m.g, noiseVariable, m.Variable(valueVariable, true))
	for j := range m.p {
		m.gradient, m.curveGradient = append(m.gradient, m.Derive(m.g, j)), append(m.curveGradient, m.Derive(m.curve, j))
	}
	m.scale, m.positive = m.Scale(m.g, noiseVariable), make([]bool, m.p)
	if m.scale >= 0 {
		m.positive[m.scale] = true
	}
	if err := m.addRules(options); err != nil {
		return nil, err
	}
	m.findLinear()
	m.findWaves()
	return m, nil
}

func (m *model) addLines() error {
	for _, line := range m.Lines {
		n, err := m.number(line.Name)
		if err != nil {
			return err
		}
		if m.Uses(n) != 0 && !m.ByRow(n) {
			m.derived, m.names = append(m.derived, n), append(m.names, line.Name.String())
		}
	}
	for j, name := range m.parameters {
		if !m.Uses(m.g).Has(j) {
			return m.RefuseAt(m.mention(name), "%s is no column, and as a parameter it has no effect on %s; use it, or remove it", name, m.Response)
		}
	}
	if m.p == 0 {
		return m.RefuseAt(m.Right, "the equation has no parameter, since every name is a column; give the noise a scale, as in sd*normal")
	}
	return nil
}

func (m *model) mention(name string) *formula.Expr {
	return m.Names[slices.IndexFunc(m.Names, func(e *formula.Expr) bool { return e.String() == name })]
}

// findLinear lists those parameters. One that a rule restricts is not solved for, so it does not count.
func (m *model) findLinear() {
	var linear tape.Set
	for j, slope := range m.curveGradient {
		with := linear | 1<<j
		isFree, isStraight := j != m.scale && !m.ruled.Has(j), m.Uses(slope)&with == 0 && !m.Is(slope, 0)
		if isFree && isStraight && !m.hasCorner(j) {
			linear, m.linear = with, append(m.linear, j)
		}
	}
}

// findWaves lists those. A phase that a rule restricts is left to it.
func (m *model) findWaves() {
	angles := m.Arguments(m.curve, "sin", "cos", "tan")
	m.isWavy = angles != nil
	for _, angle := range angles {
		for j := range m.p {
			slope := m.Derive(angle, j)
			if !m.ruled.Has(j) && !m.Is(slope, 0) && !m.ByRow(slope) && !m.Uses(slope).Has(j) {
				m.waves = append(m.waves, wave{angle, slope, j})
			}
		}
	}
}

// hasCorner reports whether the slope in a parameter before this one depends on it, as through a comparison.
func (m *model) hasCorner(j int) bool {
	return slices.ContainsFunc(m.linear, func(k int) bool { return m.Uses(m.curveGradient[k]).Has(j) })
}

func set(machine *tape.Machine, theta []float64) {
	for j, x := range theta {
		machine.Set(j, x)
	}
}
