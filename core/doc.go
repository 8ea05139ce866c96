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
//     update, or both;
//   - [Questions], a solver whose draws of θ the host can keep, and ask more of later;
//   - [Regression], the schema, coefficients and link of a linear predictor.
//
// Chains, convergence checks, intervals, input and output belong to the host.
//
// An author needs only this package, plugin to serve the model, and conform/conformtest to check it.
// Of the other packages below this one:
//
//   - censor, regress and formula read censored values, designs and expressions as the built-in models do;
//   - special, variate, grid, jacobian, polygon, npmle and mixture are numerics that a model may borrow;
//   - drawtest and rtest help to test a sampler, against an oracle or against R;
//   - engine has the shared methods, and makes [Questions] of a model's own;
//   - profile, conform and python are run by the host, and a model seldom imports them.
//
// A call may cross a process boundary, which costs as much as thousands of
// Gibbs updates. So every call takes a context, returns an error and works on a
// batch, and randomness is always passed in. Implementations must be safe for
// concurrent use, except a [Chain], which one goroutine drives at a time.
package core
