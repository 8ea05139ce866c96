package search

import (
	"math"
	"slices"
)

// turn is a shift of a wave's phase that leaves the model as it is. One turn of the wave's angle is kept, and a positive amplitude.
//
// The angle is its mean over the points, which the data fix well. The phase is the angle where the covariate is 0, and if
// that is far from the data it may be uncertain by many turns.
type turn struct {
	wave, phase int
	whole       float64 // the angle after which the wave repeats

	// Half of that is undone by changing some signs, among them the amplitude's; or else that is None.
	amplitude int
	signs     []float64

	angle, middle float64 // the middles of the turns that are kept: of the angle, and of the phase as it is reported
}

func (t turn) keeps(e Equation, theta []float64) bool {
	angle, _ := e.Angle(t.wave)
	return math.Abs(angle-t.angle) <= t.whole/2 && (t.amplitude == None || theta[t.amplitude] >= 0)
}

// upright returns the twin of some parameters whose amplitude is positive, with its angle and the phase's length of a turn.
func (t turn) upright(e Equation, theta []float64) (twin []float64, angle, period float64) {
	twin = slices.Clone(theta)
	e.Set(twin)
	angle, slope := e.Angle(t.wave)
	if period = t.whole / slope; t.amplitude != None && twin[t.amplitude] < 0 {
		for j, sign := range t.signs {
			twin[j] *= sign
		}
		twin[t.phase], angle = twin[t.phase]+period/2, angle+t.whole/2
	}
	return twin, angle, period
}

// centreOn keeps the turn of some parameters whose phase is nearest to a value.
func (t *turn) centreOn(e Equation, theta []float64, near float64) {
	twin, angle, period := t.upright(e, theta)
	turns := math.Round((twin[t.phase] - near) / period)
	t.angle, t.middle = angle-turns*t.whole, twin[t.phase]-turns*period
}

func (t turn) fold(e Equation, theta []float64) []float64 {
	twin, angle, period := t.upright(e, theta)
	twin[t.phase] -= math.Round((angle-t.angle)/t.whole) * period
	return twin
}

// Wrap brings each phase into its reported turn, and keeps the equation set to the parameters.
func (s Symmetries) Wrap(e Equation, theta []float64) {
	for _, t := range s.turns {
		_, slope := e.Angle(t.wave)
		theta[t.phase] = t.middle + math.Remainder(theta[t.phase]-t.middle, t.whole/slope)
		e.Set(theta)
	}
}

// findTurns tries half a turn of each angle, and then a whole one. Of a phase in several angles, the first that serves is kept.
func (t *twins) findTurns() (turns []turn) {
	for _, shift := range []float64{math.Pi, 2 * math.Pi} {
		for wave, phase := range t.problem.Waves {
			if slices.ContainsFunc(turns, func(other turn) bool { return other.phase == phase }) {
				continue
			}
			t.equation.Set(t.theta)
			_, slope := t.equation.Angle(wave)
			image, m := slices.Clone(t.theta), identity(len(t.theta))
			if image[phase] += shift / slope; !t.isSame(image) || !t.matchLinear(&m, image) || !slices.IsSorted(m.from) {
				continue
			}
			found := turn{wave: wave, phase: phase, whole: shift, amplitude: slices.Index(m.signs, -1), signs: m.signs}
			if found.amplitude != None {
				found.whole = 2 * shift
			}
			turns = append(turns, found)
		}
	}
	return turns
}
