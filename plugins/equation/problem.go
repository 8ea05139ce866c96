package equation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/plugins/equation/internal/search"
	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// problem describes the sample to package search.
func (s *sample) problem(roles squares.Roles) *search.Problem {
	p := &search.Problem{
		New: func() search.Equation { return s.newLikelihood() }, Roles: roles, Scale: s.scale, Heavy: s.law.heavy, Intercept: search.None,
		All: squares.Points{Y: s.y, Freq: s.freq}, Exact: s.exact, Units: floats.Sum(s.freq[:s.exact]),
	}
	if s.ByRow(s.curve) {
		p.All.Columns = s.inputs
	}
	for j := range s.p {
		switch {
		case j == s.scale:
		case !slices.Contains(roles.Linear, j):
			p.Others = append(p.Others, j)
		case s.Is(s.gradient[j], 1):
			p.Intercept = j
		}
	}
	for _, w := range s.waves {
		p.Waves = append(p.Waves, w.phase)
	}

	var widths []float64
	for _, w := range s.windows {
		if p.Units += w.freq; w.lo >= 0 && w.hi >= 0 {
			widths = append(widths, s.y[w.hi]-s.y[w.lo])
		}
	}
	if widths != nil && s.exact == 0 {
		p.Grain = stat.Mean(widths, nil)
	}

	if s.scale != search.None {
		ofScale := s.Uses(s.gradient[s.scale])
		p.Proportional = !ofScale.Has(s.scale) && !slices.ContainsFunc(roles.Linear, ofScale.Has)
		p.Shaped = p.Proportional && slices.ContainsFunc(p.Others, ofScale.Has)
		name, _ := s.Noise.Name()
		hasOneSpread := s.Uses(s.slope) == 1<<s.scale && !s.ByRow(s.slope)
		p.Plain = name == "normal" && s.windows == nil && p.Proportional && hasOneSpread && !s.Uses(s.curve).Has(s.scale)
	}
	return p
}

// points returns at most so many, evenly spaced, with the curve at them.
func (s *sample) points(most int) (p squares.Points) {
	var rows []int
	for k, n := 0, min(len(s.y), most); k < n; k++ {
		i := k * len(s.y) / n
		rows, p.Y, p.Freq = append(rows, s.row[i]), append(p.Y, s.y[i]), append(p.Freq, s.freq[i])
	}
	p.Columns = s.pick(rows)
	if p.Curve = (curve{s.model, s.NewMachine(p.Columns, len(rows))}); !s.isWavy {
		return p
	}
	beside := s.pick(rows)
	for j, column := range beside {
		if gap, found := leastGap(column); found && s.columns[j].Numbers != nil {
			for i := range column { // by unlike amounts, so that no short wave divides them all
				column[i] += gap / 2 * scattered(i)
			}
		}
	}
	p.Beside = curve{s.model, s.NewMachine(beside, len(rows))}
	return p
}

// leastGap returns that between two different values, if there are any.
func leastGap(values []float64) (gap float64, found bool) {
	sorted := slices.Compact(slices.Sorted(slices.Values(values)))
	if len(sorted) < 2 {
		return 0, false
	}
	return floats.Min(floats.SubTo(make([]float64, len(sorted)-1), sorted[1:], sorted[:len(sorted)-1])), true
}

// scattered returns the ith of some numbers that spread evenly from 0 to 1, however many are taken.
func scattered(i int) float64 {
	_, share := math.Modf(float64(i+1) * math.Phi)
	return share
}

// curve is the model on a machine's rows. It implements [squares.Curve], and is for one goroutine.
type curve struct {
	m       *model
	machine *tape.Machine
}

func (c curve) Set(theta []float64) bool {
	set(c.machine, theta)
	return c.m.allows(c.machine)
}

func (c curve) Heights() []float64 { return c.machine.Column(c.m.curve) }

func (c curve) Slopes(j int) []float64 { return c.machine.Column(c.m.curveGradient[j]) }

// The rest are as in [search.Equation].

func (c curve) Spreads(dst []float64) []float64 {
	return floats.SubTo(dst, c.machine.Column(c.m.quartiles[1]), c.machine.Column(c.m.quartiles[0]))
}

func (c curve) Edges(side int) []float64 { return c.machine.Column(c.m.edges[side]) }

func (c curve) TypicalSlopes(j int) []float64 {
	const tail = 0.03 // that is left out on each side
	u := c.machine.Rows(noiseVariable)
	for i := range u {
		u[i] = c.m.law.quantile(tail + (1-2*tail)*scattered(i))
	}
	return c.machine.Column(c.m.gradient[j])
}

func (c curve) Angle(wave int) (angle, slope float64) {
	w := c.m.waves[wave]
	return stat.Mean(c.machine.Value(w.angle), nil), c.machine.Value(w.slope)[0]
}
