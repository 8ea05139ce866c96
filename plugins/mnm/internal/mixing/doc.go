// Package mixing optimises over the distribution G of the means, held as masses γ on a
// grid. B is convex in γ: it is the negative logarithm of a weighted mixture likelihood,
//
//	B(γ) = -W Σⱼ wⱼ ln zⱼ,  z = Aγ,
//
// where each value x gives A two rows, Φ(x - ϑ) and Φ(ϑ - x). One solver minimises B
// subject to p′γ = 1, for prices p > 0, and certifies its answer by duality. With all
// prices 1 that is the maximum plausibility fit. With p = 1 - s·c it trades B against a
// linear objective c′γ, and a search on s bounds that objective over the plausibility
// region {B ≤ b}. Posterior means and interval ends are ratios of linear forms, so each
// is found by asking whether some c′γ can be positive.
package mixing
