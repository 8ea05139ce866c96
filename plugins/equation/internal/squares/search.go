package squares

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// Roles say what a search may assume of each parameter.
type Roles struct {
	Linear []int // the curve is linear in these together
	Bent   []int // it fixes these too
	Idle   []int // only the noise fixes these

	Positive []bool          // for each parameter
	Given    map[int]float64 // the user's start
}

// Points are the data to which a curve is fitted.
type Points struct {
	Y, Freq []float64
	Columns [][]float64 // the covariates
	Curve   Curve

	// Beside is the curve at places a little off the points, if it has waves. Those of several lengths may
	// meet at evenly spaced points, and the search then keeps the smoothest.
	Beside Curve
}

// Search looks for the curves that are nearest to some points. Each attempt guesses the parameters that are not
// linear, improves them one at a time by more guesses, and then descends. It is for one goroutine.
type Search struct {
	Roles      Roles
	Points     Points
	Projection *Projection
	Guesser    Guesser
	Rand       *rand.Rand

	Found []Found // the best first

	firmest firmPoint // of all the descents
}

// NewSearch returns one that has found nothing yet. Its guesses do not depend on the user's seed.
func NewSearch(roles Roles, points Points) *Search {
	weights := make([]float64, len(points.Y))
	for i, freq := range points.Freq {
		weights[i] = math.Sqrt(freq)
	}
	rng := core.Seed{}.Derive("search").Rand()
	return &Search{
		Roles: roles, Points: points, Rand: rng,
		Projection: NewProjection(points.Curve, len(roles.Positive), roles.Linear, points.Y, weights),
		Guesser:    Guesser{rng, points.Columns, points.Y, cmp.Or(stat.PopStdDev(points.Y, nil), math.Abs(points.Y[0]), 1)},
	}
}

// Random returns parameters that are allowed, if it can find any.
func (s *Search) Random() []float64 {
	const tries = 200
	theta := make([]float64, len(s.Roles.Positive))
	for range tries {
		for j, positive := range s.Roles.Positive {
			if theta[j] = s.Guesser.OfCurve(positive); slices.Contains(s.Roles.Idle, j) {
				theta[j] = s.Guesser.OfNoise(positive)
			}
		}
		if s.Points.Curve.Set(theta) {
			break
		}
	}
	return theta
}

// Started returns the user's start, with guesses for the rest.
func (s *Search) Started() []float64 {
	theta := s.Random()
	for j, x := range s.Roles.Given {
		theta[j] = x
	}
	return theta
}

// How many attempts a search makes, for m parameters that are bent. NIST's problems set these.
const (
	attemptsEach, attemptsEachPair = 30, 20 // times m, or m² if that is more
	mostAttempts                   = 600
	attemptsIfThorough             = 40  // more
	attemptsIfNothingFound         = 100 // in all
	agreeingEach                   = 8   // times m that end at the best curve, and so end the search after a third
)

// Run fills Found. One that is thorough does not stop at a clear best, since the other curves matter too.
func (s *Search) Run(ctx context.Context, thorough bool) error {
	m := len(s.Roles.Bent)
	attempts := min(max(attemptsEachPair*m*m, 1+attemptsEach*m), mostAttempts)
	if thorough {
		attempts += attemptsIfThorough
	}
	for attempt := 0; attempt < attempts || s.Found == nil && attempt < attemptsIfNothingFound; attempt++ {
		if err := core.Working(ctx); err != nil {
			return err
		}
		if f := s.descend(s.start(attempt), Effort{Steps: 200, Share: 1e-7}); isFinite(f.Sum) {
			s.add(f)
			s.firmest.consider(f.firmest.theta, f.firmest.firmness)
		}
		if isClear := s.Found != nil && s.Found[0].times > agreeingEach*m; isClear && !thorough && attempt > attempts/3 {
			break
		}
	}
	return nil
}

// start returns that of an attempt. Every third begins again from a good curve, with two parameters forgotten.
func (s *Search) start(attempt int) []float64 {
	const goodCurves, firstRounds = 3, 80
	theta, loose := s.Random(), slices.Clone(s.Roles.Bent)
	switch {
	case attempt == 0 && len(s.Roles.Given) > 0:
		theta = s.Started()
		loose = slices.DeleteFunc(loose, func(j int) bool { _, given := s.Roles.Given[j]; return given })
	case attempt%3 == 2 && len(loose) > 2 && s.Found != nil:
		s.Rand.Shuffle(len(loose), func(a, b int) { loose[a], loose[b] = loose[b], loose[a] })
		fresh := theta
		theta, loose = slices.Clone(oneOf(s.Rand, s.Found[:min(len(s.Found), goodCurves)]).Theta), loose[:2]
		theta[loose[0]], theta[loose[1]] = fresh[loose[0]], fresh[loose[1]]
	}
	rounds := oneOf(s.Rand, []int{4, 12, 40}) // few leave the start at random, and many find a narrow valley
	if attempt == 0 {
		rounds = firstRounds
	}
	least := math.Inf(1)
	Improve(theta, loose, rounds, func(j int) float64 { return s.Guesser.OfCurve(s.Roles.Positive[j]) }, func(theta []float64) bool {
		sum, before := s.Projection.Squares(theta), least
		least = min(least, sum)
		return sum < before || math.IsInf(before, 1)
	})
	return theta
}

// descend goes downhill from theta, and notes the firmest point on its way.
func (s *Search) descend(theta []float64, effort Effort) Found {
	f := Found{Theta: theta, times: 1}
	effort.watch = func(theta []float64, sum float64) { f.firmest.consider(theta, s.firmness(theta, sum)) }
	f.Sum = s.Projection.Descend(theta, s.Roles.Bent, effort)
	return f
}

// ThroughFew returns curves through a few random points each, near the best. Under heavy tails, a mode may be near any.
func (s *Search) ThroughFew(count int) (curves []Found) {
	weights := s.Projection.weights
	all, few := slices.Clone(weights), min(len(s.Roles.Linear)+len(s.Roles.Bent)+1, len(weights))
	for range count {
		clear(weights)
		for _, i := range s.Rand.Perm(len(all))[:few] {
			weights[i] = 1
		}
		if f := s.descend(slices.Clone(s.Found[0].Theta), Effort{Steps: 30, Share: 1e-4}); isFinite(f.Sum) {
			curves = append(curves, f)
		}
	}
	copy(weights, all)
	return curves
}
