package core

import "context"

// Solver turns what the user asked for into a plan for computing it.
type Solver interface {
	// Plan refuses, with an InputError, a request that it cannot honour.
	Plan(ctx context.Context, request Request) (Plan, error)
}

// Request is what the user wants reported.
type Request struct {
	Level     float64   // the confidence level
	OneSided  bool      // whether only one limit will be shown, as of level (1 + Level)/2
	At        []float64 // where to report the CDF, ascending; nil leaves it to the solver
	Quantiles []float64 // which quantiles to report, ascending
	Units     bool      // whether tables with a line for each row are wanted
	Predict   bool      // whether a new observation is
	Evidence  bool      // whether Plan.Evidence is
	Scores    bool      // whether the plan is to hold only the scores of a table that is [Table.Tested]

	// Whole is where to place a table that is [Table.Whole], so that groups share its points.
	// Nil leaves it to the solver.
	Whole []float64

	Method  string  // empty leaves it to the solver
	Edition Edition // of the defaults
	Options Options // as given to Bind

	// ESS is the effective sample size that is wanted, and Seed the randomness, for a
	// solver that samples while it plans.
	ESS  float64
	Seed Seed

	// Threads is how many goroutines a solver may keep busy while it plans. 0 means 1.
	Threads int
}

// Plan lists the tables of a result, and says how to fill them in.
type Plan struct {
	Method string // the engine's name
	Tables []Table

	// Notes and Warnings add to those of the [Problem].
	Notes, Warnings []string

	// Gibbs samples the tables' quantities. It may be nil if every table has the
	// shape Finished.
	Gibbs Gibbs

	// Prepare stands in place of Gibbs in a plan from [Questions.Ask]. It is called only if new
	// draws are needed, so it is the place for a pilot run.
	Prepare func(ctx context.Context) (Sampler, error)
	// Effective, if not 0, says that Gibbs only resamples a weighted sample which is
	// worth so many independent draws. No length of chain then does better.
	Effective float64

	// Evidence is nil unless it was asked for, and the model can give it.
	Evidence *Evidence
}

// Evidence is in proportion to a model's fiducial probability, among models of the same values.
type Evidence struct {
	Log, Error float64 // its logarithm, and the Monte Carlo error of that

	// The number of exact values, their median, and their mean distance from it.
	Exact, Centre, Spread float64
}

// Width returns the length of a draw, which holds every table's quantities in
// order.
func (p Plan) Width() int {
	width := 0
	for _, t := range p.Tables {
		width += t.Width()
	}
	return width
}
