// Package nnls finds the least ‖Mx - y‖ with x ≥ 0.
package nnls

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Problem is solved by Lawson and Hanson's method. It rotates M and y so that the columns in use
// are always triangular, since nearly collinear ones would defeat the normal equations.
type Problem struct {
	Columns [][]float64 // of M, each of unit length
	Y, X    []float64
	used    []int // the columns with x > 0, in the triangle's order
}

// Solve improves x, starting from any x ≥ 0. It overwrites the columns and y.
func (n *Problem) Solve() {
	n.used = n.used[:0]
	for j := range n.X {
		if n.X[j] > 0 && !n.enter(j) {
			n.X[j] = 0
		}
	}
	n.settle()

	// A column that rounding rejects is not tried again, or the method could cycle.
	barred := make([]bool, len(n.X))
	for range 5 * len(n.X) {
		best, steepest, rank := -1, 1e-15, len(n.used)
		for j, column := range n.Columns {
			if n.X[j] == 0 && !barred[j] {
				if slope := floats.Dot(column[rank:], n.Y[rank:]); slope > steepest {
					best, steepest = j, slope
				}
			}
		}
		if best < 0 {
			return
		}
		if n.enter(best) {
			n.settle()
		}
		barred[best] = n.X[best] == 0
	}
}

// settle moves x to the least squares solution in the used columns, and drops each that
// reaches 0 on the way.
func (n *Problem) settle() {
	for {
		target := slices.Clone(n.Y[:len(n.used)])
		for i, j := range slices.Backward(n.used) {
			target[i] /= n.Columns[j][i]
			floats.AddScaled(target[:i], -target[i], n.Columns[j][:i])
		}
		blocker, step := -1, 1.0
		for i, j := range n.used {
			if target[i] <= 0 && n.X[j] <= step*(n.X[j]-target[i]) {
				blocker, step = i, n.X[j]/max(n.X[j]-target[i], math.SmallestNonzeroFloat64)
			}
		}
		for i, j := range n.used {
			n.X[j] = max((1-step)*n.X[j]+step*target[i], math.SmallestNonzeroFloat64)
		}
		if blocker < 0 {
			return
		}
		n.leave(blocker)
	}
}

// enter adds a column to the triangle by a Householder reflection, unless it depends on
// those already there.
func (n *Problem) enter(j int) bool {
	rank := len(n.used)
	v := n.Columns[j][rank:]
	length := math.Sqrt(floats.Dot(v, v))
	if length < 1e-14 {
		return false
	}
	diagonal := -math.Copysign(length, v[0])
	v[0] -= diagonal
	reflect := func(u []float64) { floats.AddScaled(u, floats.Dot(u, v)/(diagonal*v[0]), v) }

	n.used = append(n.used, j)
	for other, column := range n.Columns {
		if !slices.Contains(n.used, other) {
			reflect(column[rank:])
		}
	}
	reflect(n.Y[rank:])
	clear(v)
	v[0] = diagonal
	return true
}

// leave takes out the triangle's ith column, and closes the gap by Givens rotations.
func (n *Problem) leave(i int) {
	n.X[n.used[i]] = 0
	n.used = slices.Delete(n.used, i, i+1)
	for ; i < len(n.used); i++ {
		pivot := n.Columns[n.used[i]]
		length := math.Hypot(pivot[i], pivot[i+1])
		cos, sin := pivot[i]/length, pivot[i+1]/length
		rotate := func(u []float64) { u[i], u[i+1] = cos*u[i]+sin*u[i+1], cos*u[i+1]-sin*u[i] }
		for _, column := range n.Columns {
			rotate(column)
		}
		rotate(n.Y)
		pivot[i+1] = 0
	}
}
