// Package metropolis samples a density on ℝᵖ that is known up to a constant, with
// no tuning by the user.
//
// It first builds a mixture of t distributions that is close to the density:
//
//  1. adapt.go: climb from each start to a mode, and measure the curvature there;
//  2. pilot.go, refit.go: draw from the mixture, and refit it where it is too thin.
//
// The mixture is then fixed, so the chains in chain.go are plain Metropolis-Hastings
// and have the exact target whatever its quality. A sweep proposes an independent
// draw, which crosses between modes and out into tails. The worse the mixture, the
// more local moves it adds. A chain that runs long may also patch its mixture a few times: patch.go.
package metropolis
