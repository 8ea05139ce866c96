package equation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// search looks for the curves that are nearest to the data, from no start. Each attempt guesses the
// parameters that are not linear, improves them one at a time by more guesses, and then descends.
type search struct {
	*projection
	guesser
	given map[string]float64 // by the option start
	found []found            // the best first

	aliased float64       // the least sum of a curve that was passed over for a smoother one through the same points
	beside  *tape.Machine // at places a little off the points
}

type found struct {
	theta []float64
	sum   float64
	times int
}

// mostSearched is how many points a search reads.
const mostSearched = 500

// newSearch is over some of the points, with a value of each that is censored.
func newSearch(s *sample, given map[string]float64, most int) *search {
	var rows []int
	var y, weights []float64
	for k := range min(len(s.y), most) {
		i := k * len(s.y) / min(len(s.y), most)
		rows, y, weights = append(rows, s.row[i]), append(y, s.y[i]), append(weights, math.Sqrt(s.freq[i]))
	}
	columns := s.pick(rows)
	h := &search{
		projection: newProjection(s.model, s.NewMachine(columns, len(y)), y, weights), given: given,
		guesser: guesser{core.Seed{}.Derive("search").Rand(), columns, y, cmp.Or(stat.PopStdDev(y, nil), math.Abs(y[0]), 1)},
	}
	beside := s.pick(rows)
	for j, column := range beside {
		if places := slices.Compact(slices.Sorted(slices.Values(column))); s.columns[j].Numbers != nil && len(places) > 1 {
			floats.AddConst(0.37*slices.Min(floats.SubTo(make([]float64, len(places)-1), places[1:], places[:len(places)-1])), column)
		}
	}
	h.beside = s.NewMachine(beside, len(y))
	return h
}

// intercept returns a linear parameter that only adds to y, or -1.
func (m *model) intercept() int {
	if k := slices.IndexFunc(m.linear, func(j int) bool { return m.Is(m.gradient[j], 1) }); k >= 0 {
		return m.linear[k]
	}
	return -1
}

// random returns parameters at which the rules hold, if it can find any.
func (h *search) random() []float64 {
	theta := make([]float64, h.p)
	for range 200 {
		for j := range theta {
			if theta[j] = h.guess(h.positive[j]); slices.Contains(h.idle, j) {
				theta[j] = h.guessNoise(h.positive[j])
			}
		}
		if set(h.machine, theta); h.allows(h.machine) {
			break
		}
	}
	return theta
}

// started returns the user's start, with guesses for the rest.
func (h *search) started() []float64 {
	theta := h.random()
	for name, x := range h.given {
		theta[slices.Index(h.parameters, name)] = x
	}
	return theta
}

func (h *search) run(ctx context.Context) error {
	m := len(h.bent)
	attempts, agreeing := min(max(20*m*m, 1+30*m), 600), 8
	if h.law.heavy {
		attempts += 40
	}
	for attempt := 0; attempt < attempts || h.found == nil && attempt < 100; attempt++ {
		if err := core.Working(ctx); err != nil {
			return err
		}
		theta := h.attempt(attempt)
		if sum := h.descend(theta, h.bent, 200, 1e-7); isFinite(sum) {
			h.add(theta, sum)
		}
		if attempt > attempts/3 && !h.law.heavy && h.found != nil && h.found[0].times > agreeing*m {
			break
		}
	}
	return nil
}

// attempt returns a start. Some begin again from a good curve, with part of it forgotten.
func (h *search) attempt(number int) []float64 {
	theta, loose := h.random(), slices.Clone(h.bent)
	switch {
	case number == 0 && len(h.given) > 0:
		theta = h.started()
		loose = slices.DeleteFunc(loose, func(j int) bool { _, given := h.given[h.parameters[j]]; return given })
	case number%3 == 2 && len(loose) > 2 && h.found != nil:
		h.Shuffle(len(loose), func(a, b int) { loose[a], loose[b] = loose[b], loose[a] })
		fresh := theta
		theta, loose = slices.Clone(h.found[h.IntN(min(len(h.found), 3))].theta), loose[:2]
		theta[loose[0]], theta[loose[1]] = fresh[loose[0]], fresh[loose[1]]
	}
	tries := []int{2, 6, 20}[h.IntN(3)]
	if number == 0 {
		tries = 40
	}
	improve(theta, loose, 2*tries, func(j int) float64 { return h.guess(h.positive[j]) }, h.squares)
	return theta
}

// improve lowers a cost by guessing one parameter after another.
func improve(theta []float64, loose []int, rounds int, guess func(j int) float64, cost func([]float64) float64) {
	least := cost(theta)
	for range rounds {
		for _, j := range loose {
			before := theta[j]
			theta[j] = guess(j)
			if c := cost(theta); c < least || math.IsInf(least, 1) {
				least = c
			} else {
				theta[j] = before
			}
		}
	}
}

// add keeps a curve, unless one has the same sum and the same parameters.
func (h *search) add(theta []float64, sum float64) {
	floor := 1e-26 * floats.Dot(h.target, h.target)
	for i, f := range h.found {
		if math.Abs(f.sum-sum) <= 1e-4*sum+floor {
			own, theirs := h.roughness(theta), h.roughness(f.theta)
			if h.found[i].times++; own > 1.5*theirs || theirs > 1.5*own {
				if h.aliased = min(cmp.Or(h.aliased, sum), sum); own < theirs {
					h.found = slices.DeleteFunc(h.found, func(f found) bool { return math.Abs(f.sum-sum) <= 1e-4*sum+floor })
					break
				}
				return
			}
			if sum < f.sum && len(h.given) == 0 {
				h.found[i].theta, h.found[i].sum = theta, sum
			}
			if h.isNear(f.theta, theta) || i >= 8 || h.count(sum) >= 8 {
				return
			}
		}
	}
	h.found = append(h.found, found{theta, sum, 1})
	slices.SortStableFunc(h.found, func(a, b found) int {
		if math.Abs(a.sum-b.sum) <= 1e-4*a.sum+floor {
			return 0
		}
		return cmp.Compare(a.sum, b.sum)
	})
}

// roughness is how much a curve changes just beside the points. Waves of several lengths may meet at
// evenly spaced points, and differ in this.
func (h *search) roughness(theta []float64) float64 {
	set(h.machine, theta)
	set(h.beside, theta)
	return floats.Distance(h.machine.Column(h.curve), h.beside.Column(h.curve), 2)
}

func (h *search) count(sum float64) (alike int) {
	for _, f := range h.found {
		if math.Abs(f.sum-sum) <= 1e-4*sum {
			alike++
		}
	}
	return alike
}

func (h *search) isNear(a, b []float64) bool {
	return !slices.ContainsFunc(h.bent, func(j int) bool { return math.Abs(a[j]-b[j]) > 0.02*max(math.Abs(a[j]), math.Abs(b[j])) })
}

// throughFew returns curves through a few random points each. Under heavy tails, a mode may be near any.
func (h *search) throughFew(count int) (curves [][]float64) {
	all := slices.Clone(h.weights)
	for range count {
		clear(h.weights)
		for _, i := range h.Perm(len(all))[:min(len(h.linear)+len(h.bent)+1, len(all))] {
			h.weights[i] = 1
		}
		if theta := slices.Clone(h.found[0].theta); isFinite(h.descend(theta, h.bent, 30, 1e-4)) {
			curves = append(curves, theta)
		}
	}
	copy(h.weights, all)
	return curves
}

// typicalNoise gives each row of a machine a fixed quantile of the noise, spread over its middle.
func (m *model) typicalNoise(machine *tape.Machine) {
	u := machine.Rows(noiseVariable)
	for i := range u {
		_, share := math.Modf(float64(i+1) * math.Phi)
		u[i] = m.law.quantile(0.03 + 0.94*share)
	}
}
