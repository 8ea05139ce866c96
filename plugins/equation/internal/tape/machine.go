package tape

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core/special"
)

// Machine evaluates the nodes of a tape on some rows. It keeps each value until something that it
// depends on changes, and allocates only when it first meets a node. It is for one goroutine.
type Machine struct {
	nodes   []node
	rows    int
	columns [][]float64
	values  [][]float64 // of one or of each row
	wide    [][]float64 // a single value, repeated for each row
	fresh   []bool

	variables [64][]float64
	changed   Set
}

// NewMachine returns one for columns of so many rows. It reads them, and does not copy them.
func (t *Tape) NewMachine(columns [][]float64, rows int) *Machine {
	n := len(t.nodes)
	m := &Machine{nodes: t.nodes, rows: rows, columns: columns, values: make([][]float64, n), wide: make([][]float64, n), fresh: make([]bool, n)}
	for i, node := range t.nodes {
		switch node.op {
		case variable:
			m.variables[node.bits] = m.room(Node(i))
		case column:
			m.values[i] = columns[node.bits]
		}
	}
	return m
}

func (m *Machine) room(n Node) []float64 {
	if m.values[n] == nil && m.nodes[n].byRow {
		m.values[n] = make([]float64, m.rows)
	} else if m.values[n] == nil {
		m.values[n] = make([]float64, 1)
	}
	return m.values[n]
}

// Set gives a variable one value in every row.
func (m *Machine) Set(number int, x float64) {
	if values := m.variables[number]; len(values) > 1 || len(values) == 1 && values[0] != x {
		for i := range values {
			values[i] = x
		}
		m.changed |= 1 << number
	}
}

// Rows returns the values of a variable that has one for each row, for the caller to change.
func (m *Machine) Rows(number int) []float64 {
	m.changed |= 1 << number
	return m.variables[number]
}

// Reread says that the columns have changed.
func (m *Machine) Reread() {
	for i := range m.nodes {
		m.fresh[i] = m.fresh[i] && !m.nodes[i].byRow
	}
}

// Column returns a node's value in each row. That is valid until a variable changes, and must not be changed.
func (m *Machine) Column(n Node) []float64 {
	values := m.Value(n)
	if len(values) == m.rows {
		return values
	}
	if m.wide[n] == nil || m.wide[n][0] != values[0] {
		m.wide[n] = slices.Grow(m.wide[n][:0], m.rows)[:m.rows]
		for i := range m.wide[n] {
			m.wide[n][i] = values[0]
		}
	}
	return m.wide[n]
}

// Value is like Column, but gives one value if that is the same in all rows.
func (m *Machine) Value(n Node) []float64 {
	if m.changed != 0 {
		for i := range m.nodes {
			m.fresh[i] = m.fresh[i] && m.nodes[i].uses&m.changed == 0
		}
		m.changed = 0
	}
	return m.value(n)
}

func (m *Machine) value(n Node) []float64 {
	node := &m.nodes[n]
	if m.fresh[n] || node.op == variable || node.op == column {
		return m.values[n]
	}
	m.fresh[n] = true
	dst := m.room(n)
	switch {
	case node.op == constant:
		dst[0] = math.Float64frombits(node.bits)
	case node.op == "exp":
		special.ExpTo(dst, m.value(node.a))
	case node.b == None:
		for i, x := range m.value(node.a) {
			dst[i] = node.unary.At(x)
		}
	case node.c == None:
		node.combine(dst, m.value(node.a), m.value(node.b))
	default:
		a, b, c := m.value(node.a), m.value(node.b), m.value(node.c)
		ia, ib, ic := mask(a), mask(b), mask(c)
		for i := range dst {
			switch x := a[i&ia]; {
			case node.op == within && b[0] <= x && x <= c[0]:
				dst[i] = x
			case node.op == within || math.IsNaN(x):
				dst[i] = math.NaN()
			case x != 0:
				dst[i] = b[i&ib]
			default:
				dst[i] = c[i&ic]
			}
		}
	}
	return dst
}

// mask turns the index of a row into that of its value.
func mask(values []float64) int {
	if len(values) == 1 {
		return 0
	}
	return -1
}

// combine has a loop of its own for each common operator.
func (n *node) combine(dst, a, b []float64) {
	ia, ib := mask(a), mask(b)
	switch {
	case n.op == "+":
		for i := range dst {
			dst[i] = a[i&ia] + b[i&ib]
		}
	case n.op == "-":
		for i := range dst {
			dst[i] = a[i&ia] - b[i&ib]
		}
	case n.op == "*":
		for i := range dst {
			dst[i] = a[i&ia] * b[i&ib]
		}
	case n.op == "/":
		for i := range dst {
			dst[i] = a[i&ia] / b[i&ib]
		}
	case n.op == times:
		for i := range dst {
			if dst[i] = a[i&ia] * b[i&ib]; math.IsNaN(dst[i]) && (a[i&ia] == 0 || b[i&ib] == 0) {
				dst[i] = 0
			}
		}
	case n.op == "^" && b[0] == 2:
		for i, x := range a {
			dst[i] = x * x
		}
	case n.op == slope:
		for i := range dst {
			dst[i] = n.unary.Slope(a[i&ia], b[i&ib])
		}
	default:
		for i := range dst {
			dst[i] = n.binary(a[i&ia], b[i&ib])
		}
	}
}
