// Package polygon samples the inverse set of a line that is seen only through intervals.
//
// Each unit has an error Z from a known law, and the data say that
//
//	line(left) < Z ≤ line(right),  where line(x) = a + b·x.
//
// That is a rounded or censored value of a location-scale family, with b = 1/σ. With one
// end open it is a response to a dose. Given the errors, the lines that fit are a convex
// polygon, and the fiducial distribution is that of the polygon given that it is not empty:
// sections 4.2 and 4.3 of Hannig, Iyer, Lai and Lee (2016).
//
// The published Gibbs sampler redraws one row's errors at a time. That moves the polygon by
// about its own width, 1/n, where it must cross a spread of 1/√n. This sampler moves a vertex
// instead. A vertex is a line θ at which two errors lie exactly on their bounds, so vertices
// have the density
//
//	g(θ) = L(θ) · Σ hᵢ(θ) hⱼ(θ) |xᵢ - xⱼ|,
//
// where L is the likelihood, and hᵢ is the rate at which an error lies on bound i. Given the
// vertex, the other errors are independent. A chain on g therefore gives each polygon in
// proportion to its number of vertices, and keeping one in that many gives the target.
package polygon
