package variate

import "slices"

// Guide finds which of some ascending heights lie below a value, in constant time
// on average for a value that is uniform: the guide table of Chen and Asau (1974).
// The zero value is ready for Reset.
type Guide struct {
	heights []float64
	start   []int32 // start[j] is the step that holds j/scale
	scale   float64
}

// Reset indexes at least two heights, of which the first is 0. The guide keeps the
// slice. A fineness from 1 to 8 trades the time of this call for that of Step.
func (g *Guide) Reset(heights []float64, fineness int) {
	steps := len(heights) - 1
	n := fineness*steps + 1
	g.heights, g.start, g.scale = heights, slices.Grow(g.start[:0], n)[:n], float64(n-1)/heights[steps]
	// Each inner height is counted in the first cell that starts above it. Adding up
	// the counts takes no branch, where a merge would mispredict one for each step.
	clear(g.start)
	for _, height := range heights[1:steps] {
		if j := int(height*g.scale) + 1; j < n {
			g.start[j]++
		}
	}
	sum := int32(0)
	for j, count := range g.start {
		sum += count
		g.start[j] = sum
	}
}

// Step returns the k with heights[k] ≤ x < heights[k+1], or the last step if x is above it.
func (g *Guide) Step(x float64) int {
	k := int(g.start[min(int(x*g.scale), len(g.start)-1)])
	for g.heights[k+1] <= x && k+2 < len(g.heights) {
		k++
	}
	return k
}
