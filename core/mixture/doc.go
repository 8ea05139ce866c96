// Package mixture optimises over the masses γ of a mixture whose components are known. The
// negative logarithm of its likelihood,
//
//	B(γ) = -Σⱼ wⱼ ln zⱼ,  z = Aγ,
//
// is convex, where A has a row for each observation and a column for each component. One solver
// minimises B subject to p′γ = 1, for prices p > 0, and certifies its answer by duality. With all
// prices 1 that is the best fit. With p = 1 - s·c it trades B against a linear objective c′γ, and
// a search on s bounds that objective over the region {B ≤ b}.
//
// The solver is quickest if neighbouring columns are alike, as on a grid, and if the best γ has
// few atoms: a step costs the rows times the square of their number.
package mixture
