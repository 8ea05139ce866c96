// Package special guards gonum's special functions for use inside a sampler.
//
// A sampler reaches tails of 1e-6 in every run, and counts can be huge. There
// gonum's inverses return 0 or the wrong root, its forward functions lose
// their digits, and an argument one ulp outside the domain panics. This package
// calls gonum at ordinary arguments, uses expansions beyond them, and inverts by
// bracketing. No function panics or hangs: an argument outside the support gives
// the limit there, and a NaN or an impossible parameter gives NaN.
package special
