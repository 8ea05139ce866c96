// Package reml is the fiducial distribution of a linear mixed model, by the Jacobian formula.
//
// The covariance of y is Σ = σ²(I + Z·Λ·Zᵀ), where Λ repeats a small block λ for each level of each
// effect. Σ is linear in the variances and covariances v, so with P the projection of restricted
// maximum likelihood, their density is that likelihood times det(MᵀM)^½. M has a column (∂Σ/∂v)·P·y
// for each v, with the fixed effects projected off. Given λ, σ² is then a sum of squares over a
// chi-squared, and the fixed effects are normal. So only λ is sampled.
//
// A covariance gets a column for each of its two places in λ. With one for both, the density has no
// finite integral for three levels, and is too wide for a few more. With two, every standard deviation
// and fixed effect of a balanced design has its exact pivot.
//
// A variance may be negative, so long as Σ is positive definite on the error contrasts. It is
// reported as 0, which is what lets a lower limit be 0. In a balanced design all this gives
// the classical pivots of the analysis of variance.
//
//   - model.go sums the data into the mixed-model equations, and solve.go solves them at some λ.
//   - density.go has the density, in coordinates that strata.go chooses. edge.go keeps it from where Σ is singular.
//   - ties.go parts the levels that agree exactly.
//   - sampler.go chooses among direct draws (balanced.go), a chain along axes (axes.go), and the adaptive engine.
//   - draw.go makes the parameters from λ.
package reml
