// Package core holds the contracts between the fidhost host and a model.
//
// A model author writes mathematics only. A [Model] describes its columns and
// options, and binds a data set into a [Problem]. The problem offers whichever
// contracts the mathematics supports:
//
//   - [Equation], the data-generating equation Y = G(U, θ);
//   - [Counts], the inverse set of an equation that is monotone in θ, from which
//     a shared engine samples;
//   - [Density], the Jacobian or the tuple inverse of a parametric model, likewise;
//   - [Solver], for a model with a method of its own: finished tables, a [Gibbs]
//     update, or both.
//
// Chains, convergence checks, intervals, input and output belong to the host.
//
// A call may cross a process boundary, which costs as much as thousands of
// Gibbs updates. So every call takes a context, returns an error and works on a
// batch, and randomness is always passed in. Implementations must be safe for
// concurrent use, except a [Chain], which one goroutine drives at a time.
package core
