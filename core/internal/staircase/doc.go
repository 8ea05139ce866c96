// Package staircase samples the fiducial distribution of a mixing distribution F
// from counts: the target of Algorithm 1 in Cui and Hannig, "A fiducial approach
// to nonparametric deconvolution problem: discrete case".
//
// In the paper unit i has a pair (uᵢ, wᵢ) and an interval (Lᵢ, Rᵢ] =
// (G*(xᵢ-1, uᵢ), G*(xᵢ, uᵢ)]. The pairs are uniform subject to condition (4):
// wᵢ < wⱼ whenever Rᵢ ≤ Lⱼ. The lower bound Fᴸ(θ) = max{wᵢ : Rᵢ ≤ θ} is a
// staircase whose corners are K ≈ 3√n of the units, and (4) says that no unit's
// (Lᵢ, wᵢ) lies under it. So given the corners the other units are independent,
// and each belongs to the step, or atom, at θₖ with probability proportional to
// massₖ·g(xᵢ | θₖ). A chain stores only the corners. Half a sweep is:
//
//  1. exchange.go: trade mass between pairs of atoms, with the other units summed out;
//  2. tabulate.go, allocate.go: give those units to atoms. Where few units are equal, walk.go
//     does this step and the last by Metropolis moves;
//  3. regroup.go: split single units off small atoms, and merge them back;
//  4. chain.go: redraw the masses;
//  5. move.go, fall.go: move the atoms;
//  6. flip.go, nominate.go: find the units whose Lᵢ sets a record as w rises. They are the
//     corners of the upper bound Fᵁ, and become the state.
//
// The second half is the mirror image, from Fᵁ back to Fᴸ. The code is written
// once, for Fᴸ, in coordinates that evaluate.go reflects on the way back.
//
// Equal units are handled as a group throughout, so the cost of a sweep follows
// the number of distinct rows times K, and at most n times n/K.
package staircase
