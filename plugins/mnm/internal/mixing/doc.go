// Package mixing optimises over the distribution G of the means, held as masses γ on a
// grid. B is the negative logarithm of a weighted mixture likelihood, in which each value x has
// two rows, Φ(x - ϑ) and Φ(ϑ - x). So package mixture finds the maximum plausibility fit, and
// bounds any linear objective c′γ over the plausibility region {B ≤ b}. Posterior means and
// interval ends are ratios of linear forms, so each is found by asking whether some c′γ can be
// positive.
package mixing
