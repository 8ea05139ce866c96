package plain

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// bounds returns the least and greatest F(t) for which F⁻¹(uᵢ) is in each interval.
func bounds(left, right, u []float64, t float64) (lower, upper float64) {
	upper = 1
	for i := range u {
		if right[i] <= t {
			lower = max(lower, u[i])
		}
		if left[i] >= t {
			upper = min(upper, u[i])
		}
	}
	return lower, upper
}

// redeal fills dst with fresh uniforms, in the same order as the keys.
func redeal(dst, keys []float64, rng *rand.Rand) {
	order, uniforms := make([]int, len(keys)), make([]float64, len(keys))
	floats.ArgsortStable(slices.Clone(keys), order)
	for i := range uniforms {
		uniforms[i] = rng.Float64()
	}
	slices.Sort(uniforms)
	for rank, i := range order {
		dst[i] = uniforms[rank]
	}
}
