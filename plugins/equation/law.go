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

	// Each parameter is one of these.
	scale  int   // the factor of the noise, which is positive; or -1
	linear []int // the curve is linear in these together
	others []int

	// Of the others and the scale, the curve fixes those that are bent. Only the noise fixes those that are idle.
	bent, idle []int

	positive []bool
	rules    []tape.Node // of the option where, which must not be 0

	derived []tape.Node // the lines that depend on the parameters alone
	names   []string    // of the parameters, and then of those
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
	m.classify()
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

// classify finds the linear parameters. One that a rule restricts is not solved for, so it does not count.
func (m *model) classify() {
	var ruled, linear tape.Set
	for _, rule := range m.rules {
		ruled |= m.Uses(rule)
	}
	for j, slope := range m.curveGradient {
		switch with := linear | 1<<j; {
		case j == m.scale:
		case !ruled.Has(j) && m.Uses(m.curve).Has(j) && m.Uses(slope)&with == 0 && !m.Is(slope, 0) && !m.hasCorner(j):
			linear, m.linear = with, append(m.linear, j)
		default:
			m.others = append(m.others, j)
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
