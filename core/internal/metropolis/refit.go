package metropolis

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// refit fits components to a weighted sample, by a few steps of the EM algorithm.
// Each is pulled towards where it was, by as much as a few draws, so that none
// collapses on one draw and none that stands for a small mode is lost.
func refit(components []component, z []float64, weights []float64) []component {
	const steps = 3
	p, sum := len(z)/len(weights), floats.Sum(weights)
	effective := sum * sum / floats.Dot(weights, weights)
	prior, offset := float64(p+2), make([]float64, p)
	for range steps {
		// The moments are about the old means, which keeps them from cancelling.
		m, n := newMixture(components), len(components)
		units, pulls, firsts, seconds := make([]float64, n), make([]float64, n), make([]float64, n*p), make([]float64, n*p*p)
		for i, weight := range weights {
			m.log(z[i*p:][:p])
			for k, c := range components {
				share := m.shares[k] * weight * effective / sum
				if share < 1e-4 {
					continue
				}
				pull := share * (c.nu + float64(p)) / (c.nu + m.squares[k])
				units[k], pulls[k] = units[k]+share, pulls[k]+pull
				floats.SubTo(offset, z[i*p:][:p], c.mean)
				for a, x := range offset {
					firsts[k*p+a] += pull * x
					for b, y := range offset[a:] {
						seconds[(k*p+a)*p+a+b] += pull * x * y
					}
				}
			}
		}

		components = slices.Clone(components)
		for k, c := range components {
			shift := floats.ScaleTo(make([]float64, p), 1/(pulls[k]+prior), firsts[k*p:][:p])
			var scale mat.SymDense
			scale.ScaleSym(prior, c.scale)
			scale.AddSym(&scale, mat.NewSymDense(p, seconds[k*p*p:][:p*p]))
			scale.SymRankOne(&scale, -(pulls[k] + prior), mat.NewVecDense(p, shift))
			scale.ScaleSym(1/(units[k]+prior), &scale)
			if next, ok := newComponent((units[k]+1)/effective, c.nu, floats.AddTo(shift, shift, c.mean), &scale); ok {
				components[k] = next
			}
		}
	}
	return components
}
