package reml

import "math"

// eigen is the eigenvalues and vectors of a small symmetric matrix, with room for any up to a size.
// Those of package mat would allocate at every step of a chain.
type eigen struct {
	n       int
	rotated []float64 // which has the values on its diagonal
	vectors []float64 // in its columns
}

func newEigen(squares int) eigen {
	return eigen{rotated: make([]float64, squares), vectors: make([]float64, squares)}
}

func (e *eigen) value(k int) float64 { return e.rotated[k*e.n+k] }

// of decomposes a matrix by Jacobi's rotations.
func (e *eigen) of(matrix []float64, n int) {
	e.n = n
	a, v := e.rotated[:copy(e.rotated, matrix)], e.vectors[:n*n]
	clear(v)
	for k := range n {
		v[k*n+k] = 1
	}
	const sweeps = 30
	for sweep, done := 0, false; sweep < sweeps && !done; sweep++ {
		done = true
		for p := range n {
			for q := range p {
				if math.Abs(a[p*n+q]) <= 1e-16*math.Sqrt(math.Abs(a[p*n+p]*a[q*n+q])) {
					continue
				}
				sin, cos := math.Sincos(math.Atan(2*a[p*n+q]/(a[q*n+q]-a[p*n+p])) / 2)
				rotate := func(x, y *float64) { *x, *y = cos**x-sin**y, sin**x+cos**y }
				for k := range n {
					rotate(&a[k*n+p], &a[k*n+q])
					rotate(&v[k*n+p], &v[k*n+q])
				}
				for k := range n {
					rotate(&a[p*n+k], &a[q*n+k])
				}
				a[p*n+q], a[q*n+p], done = 0, 0, false
			}
		}
	}
}

// apply sets dst to the matrix with a function of each eigenvalue in its place.
func (e *eigen) apply(dst []float64, f func(float64) float64) {
	clear(dst)
	for k := range e.n {
		x := f(e.value(k))
		for i := range dst {
			dst[i] += x * e.vectors[i/e.n*e.n+k] * e.vectors[i%e.n*e.n+k]
		}
	}
}
