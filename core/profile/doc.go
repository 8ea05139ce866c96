// Package profile gives likelihood limits for the distribution F of θ behind some [core.Counts].
// Unlike the fiducial limits, they do not need F to be smooth.
//
// The limits of a quantity are its least and greatest value over every F whose deviance, twice
// its log likelihood short of the best, is at most a cut. F is held as masses on a grid, so the
// limits of F(t) or of a mean are those of a linear objective, which package mixture certifies.
// A quantile's follow by inverting over t.
//
//   - cells.go and reduce.go replace many rows by a few thousand with the same likelihood.
//   - ruler.go measures θ in units of the rows' own noise, and so places the grid.
//   - window.go builds the mixture. If the rows span hundreds of units, F is free only near t.
//   - profile.go and moments.go find the limits, and cut.go says how far to go.
//   - estimate.go and units.go give a smooth F and each unit's θ, for data too large to sample.
package profile
