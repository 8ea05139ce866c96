// Package small factors and solves linear systems of a few equations, by the million. At that
// size gonum's checks and workspaces cost many times the arithmetic.
package small

import "math"

// Solve overwrites b with the solution of a·x = b, and returns |det a|. The matrix is
// n by n, by rows, and is destroyed. If b is nil only the determinant is found. If
// that is 0, b holds nothing of use.
func Solve(a, b []float64, n int) (det float64) {
	det = 1
	for k := range n {
		pivot := k
		for i := k + 1; i < n; i++ {
			if math.Abs(a[i*n+k]) > math.Abs(a[pivot*n+k]) {
				pivot = i
			}
		}
		for j := k; j < n; j++ {
			a[k*n+j], a[pivot*n+j] = a[pivot*n+j], a[k*n+j]
		}
		if b != nil {
			b[k], b[pivot] = b[pivot], b[k]
		}
		if det *= math.Abs(a[k*n+k]); a[k*n+k] == 0 {
			return 0
		}
		for i := k + 1; i < n; i++ {
			factor := a[i*n+k] / a[k*n+k]
			for j := k + 1; j < n; j++ {
				a[i*n+j] -= factor * a[k*n+j]
			}
			if b != nil {
				b[i] -= factor * b[k]
			}
		}
	}
	for i := len(b) - 1; i >= 0; i-- {
		for j := i + 1; j < n; j++ {
			b[i] -= a[i*n+j] * b[j]
		}
		b[i] /= a[i*n+i]
	}
	return det
}
