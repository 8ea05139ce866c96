package unbounded

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/newton"
)

// point is some parameters, with their log likelihood.
type point struct {
	at  []float64
	log float64
}

// How a profile is followed. Distances are on the scale of a logarithm: see [profile.warp].
const (
	fullStep = 1.0
	far      = 8.0  // about 3,000 times, past which a profile that has levelled off is a ray
	endless  = 40.0 // past which any is
	level    = 0.02 // the greatest fall of the log likelihood, in a full step, of one that has levelled off
	knee     = 3.0  // standard errors, beyond which a parameter that may have either sign is taken in logarithms

	// A failed step is halved. A first look does so only to make sure of the failure, and a second to place the limit.
	roughHalvings, fineHalvings = 2, 9
)

// follow adds each profile to the region.
func (r *Region) follow(ctx context.Context, closely bool) error {
	for _, centre := range r.likelihood.Centres {
		for _, held := range r.likelihood.Followed {
			for _, way := range []float64{-1, 1} {
				p := profile{region: r, centre: centre, held: held}
				if err := p.follow(ctx, way, closely); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// profile is that of one parameter, from a centre.
type profile struct {
	region *Region
	centre Centre
	held   int
	path   []point
	basis  *mat.Dense // of the last refit
}

// warp returns how far a value of a parameter is from the centre's. Far out, the ridges that powers make are straight in these.
func (p *profile) warp(j int, x float64) float64 {
	if p.region.likelihood.Positive[j] {
		return math.Log(x / p.centre.At[j])
	}
	return math.Asinh((x - p.centre.At[j]) / (knee * p.centre.Errors[j]))
}

func (p *profile) unwarp(j int, distance float64) float64 {
	if p.region.likelihood.Positive[j] {
		return p.centre.At[j] * math.Exp(distance)
	}
	return p.centre.At[j] + knee*p.centre.Errors[j]*math.Sinh(distance)
}

// follow adds the points on one side to the region, and the ray if they make one.
func (p *profile) follow(ctx context.Context, way float64, closely bool) error {
	const beyond = 1.25 // times the distance at which a parabola would end, so that one step is usually enough
	r, j := p.region, p.held
	reach := beyond * math.Sqrt(2*(r.likelihood.Best-r.least)) * p.centre.Errors[j]
	step, distance := min(math.Abs(p.warp(j, p.centre.At[j]+reach)), fullStep), 0.0
	p.path = []point{{p.centre.At, r.likelihood.Log(p.centre.At)}}
	if isFixed := !(step > 0); isFixed || r.likelihood.isLarge() && p.isParabola(way*step) { // the data may fix it to the last digit
		return nil
	}
	for halvings, fullSteps := 0, 0; ; {
		last := p.path[len(p.path)-1]
		next, err := p.advance(ctx, way*(distance+step), min(r.least, last.log))
		switch {
		case err != nil:
			return err
		case next.at == nil:
			if halvings++; halvings > fineHalvings || !closely && halvings > min(roughHalvings, len(p.path)-1) {
				return nil
			}
			step, fullSteps = step/2, -1
			continue
		}
		p.path, distance = append(p.path, next), distance+step
		if next.log >= r.least {
			r.points = append(r.points, next)
		}
		if step == fullStep {
			fullSteps++
		}
		hasLevelled := distance > far && last.log-next.log < level
		if fullSteps >= raySteps && (hasLevelled || distance > endless) {
			if next.log >= r.least {
				r.rays = append(r.rays, slices.Concat(p.path[:1], p.path[len(p.path)-1-raySteps:]))
			}
			return nil
		}
		if fullSteps < 0 { // the step was just halved
			fullSteps = 0
		} else {
			step = min(2*step, fullStep)
		}
	}
}

// isParabola reports whether the likelihood falls along the tangent as the centre's errors say, out to a distance past the cut.
func (p *profile) isParabola(distance float64) bool {
	const tolerance = 0.15
	guess, j := p.guesses(distance)[0], p.held
	z := (guess.at[j] - p.centre.At[j]) / p.centre.Errors[j]
	return p.centre.Root != nil && guess.log < p.region.least && math.Abs((p.path[0].log-guess.log)/(z*z/2)-1) < tolerance
}

// advance returns the likeliest point with the parameter held at a distance, or nothing if none is found above a floor.
func (p *profile) advance(ctx context.Context, distance, floor float64) (point, error) {
	guesses, isLarge := p.guesses(distance), p.region.likelihood.isLarge()
	if isLarge && guesses[0].log > p.region.likelihood.Best-level/4 { // no refit could gain much
		return guesses[0], nil
	}
	if isLarge || len(p.path) == 1 { // so that a regular profile costs one refit
		guesses = guesses[:1]
	}
	for _, guess := range guesses {
		log, err := p.refit(ctx, guess.at)
		if err != nil || log >= floor && !math.IsInf(log, 0) {
			return point{guess.at, log}, err
		}
	}
	return point{}, core.Working(ctx)
}

// guesses returns starts for that point, the likeliest first: the last one, and the path carried on both as
// it is and in logarithms.
func (p *profile) guesses(distance float64) []point {
	j, last, before := p.held, p.path[len(p.path)-1].at, p.before()
	x, straight, warped := p.unwarp(j, distance), slices.Clone(last), slices.Clone(last)
	times, warpedTimes := (x-last[j])/(last[j]-before[j]), (distance-p.warp(j, last[j]))/(p.warp(j, last[j])-p.warp(j, before[j]))
	for k := range last {
		warped[k] = p.unwarp(k, p.warp(k, last[k])+warpedTimes*(p.warp(k, last[k])-p.warp(k, before[k])))
		if straight[k] += times * (last[k] - before[k]); p.region.likelihood.Positive[k] && straight[k] <= 0 {
			straight[k] = warped[k]
		}
	}
	starts := []point{{at: slices.Clone(last)}, {at: straight}, {at: warped}}
	for i := range starts {
		starts[i].at[j] = x
		starts[i].log = p.region.likelihood.Log(starts[i].at)
	}
	slices.SortStableFunc(starts, func(a, b point) int { return -cmp.Compare(a.log, b.log) })
	return starts
}

// before returns the path's last point but one. At the centre that is a point close by, along the tangent.
func (p *profile) before() []float64 {
	const short = 1e-3 // of a standard error
	if n := len(p.path); n > 1 {
		return p.path[n-2].at
	}
	c, at := p.centre, slices.Clone(p.centre.At)
	for k, row := range c.Root {
		at[k] += short * floats.Dot(row, c.Root[p.held]) / c.Errors[p.held]
	}
	at[p.held] = c.At[p.held] + short*c.Errors[p.held]
	return at
}

// refit moves the parameters that are not held to their likeliest, and returns the log likelihood.
func (p *profile) refit(ctx context.Context, parameters []float64) (float64, error) {
	r, from := p.region, slices.Clone(parameters)
	if r.likelihood.Refit != nil {
		return r.likelihood.Refit(parameters, p.held), nil
	} else if len(parameters) == 1 {
		return r.likelihood.Log(parameters), nil
	}
	height := func(z []float64) float64 {
		for k, x := range from {
			switch {
			case k == p.held:
				continue
			case r.likelihood.Positive[k]:
				parameters[k] = x * math.Exp(z[0]*min(p.centre.Errors[k]/p.centre.At[k], 1))
			default:
				parameters[k] = x + z[0]*(math.Abs(x-p.centre.At[k])/knee+p.centre.Errors[k])
			}
			z = z[1:]
		}
		return r.likelihood.Log(parameters)
	}
	peak, err := newton.Differences{Heights: newton.OneByOne(height), Level: true}.Climb(ctx, make([]float64, len(from)-1), p.basis)
	log := height(peak.Z)
	if log >= r.least {
		p.basis = shortened(peak.Basis)
	}
	return log, err
}

// shortened cuts the axes of a basis to a length of 1, since those along which the likelihood is level grow without end.
func shortened(basis *mat.Dense) *mat.Dense {
	for j := range basis.RawMatrix().Cols {
		axis := mat.Col(nil, j, basis)
		floats.Scale(1/max(floats.Norm(axis, 2), 1), axis)
		basis.SetCol(j, axis)
	}
	return basis
}
