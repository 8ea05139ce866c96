package core

// Edition numbers the sets of defaults that fidhost has had. A model whose default has changed
// reads it from the [Request], so that work which began under one default can end under it, and
// so that an older host gets only what it can report.
type Edition int

// The editions. Their numbers are part of the plugin protocol, and of a study's saved work.
const (
	// PublishedEdition has each method as it was published. A host that names no edition means this.
	PublishedEdition Edition = 1

	// GuardedEdition has the method [Guarded], half-corrects censored samples, and has the closed
	// form of a regression and the Jacobian of a mixed model.
	GuardedEdition Edition = 2

	// LatestEdition is that of a fit which asks for no other.
	LatestEdition = GuardedEdition
)

// Guarded is the method that widens a sampler's limits until they hold for any shape.
//
// The host applies it to the deconvolution of [Counts], whichever side runs the sampler. A
// [Solver] with a method of its own may also give this as the Method of a plan, if
// [Request.Guards]. The host then moves the limits of each table of shape [Within] towards the
// conservative ones, as far as they rest on interpolation, and applies each table's [Guard].
const Guarded = "guarded"

// Guard adds to what the host does for the method [Guarded]. The zero value adds nothing.
type Guard struct {
	// Coarse says that many units share each value, so that the truth may well be at a draw's
	// bound and not between the two. The limits are then the conservative ones.
	Coarse bool

	// Lower and Upper are limits that those of each quantity must contain. NaN stands for none,
	// and so do empty slices.
	Lower, Upper []float64

	// Points and Rays are optional, and say where those limits come from, so that a function of several parameters
	// can be guarded as closely. Each holds all the quantities at one point after another. A ray is [RayPoints]
	// of them: a central one, and then some that go out towards an infinite limit by equal factors.
	Points, Rays []float64

	// Assumes ends the note "the published limits are much narrower here, because they assume that".
	Assumes string
}

// RayPoints is how many points make one of a guard's rays.
const RayPoints = 5

// Add appends the limits of the next quantity.
func (g *Guard) Add(lower, upper float64) {
	g.Lower, g.Upper = append(g.Lower, lower), append(g.Upper, upper)
}

// Choose returns the method of a solver that has a published one, and [Guarded].
func (r Request) Choose(published string) (string, error) {
	switch {
	case r.Guards():
		return Guarded, nil
	case r.Method == "" || r.Method == published:
		return published, nil
	}
	return "", Refuse("--method %s: this model's methods are: %s, %s", r.Method, Guarded, published)
}

// Guards reports whether the method [Guarded] is wanted, by name or as the default.
func (r Request) Guards() bool {
	return r.Edition >= GuardedEdition && (r.Method == "" || r.Method == Guarded)
}
