package equation

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
	"github.com/fidhost/fidhost/plugins/equation/internal/search"
)

// density is the likelihood times the Jacobian, whose rows are dG/dθ at the u that gives each value:
// Theorem 2.1 of Hannig, Iyer, Lai and Lee (2016).
//
// It runs over the exact values. If those cannot fix the parameters it runs over the ends of the censored
// ones too, each times its density over its row's probability, as in [censor.Adjust].
type density struct {
	*sample
	fit    *search.Fit
	points int              // that have a row of the Jacobian
	tuples *jacobian.Matrix // nil under the l2 norm

	workers sync.Pool
}

// worker holds what one goroutine needs to evaluate the density.
type worker struct {
	*likelihood
	walker                *search.Walker
	basis                 *qr.Basis
	column, weights, rows []float64
	signs                 []float64 // of dG/du at the centre
}

func newDensity(s *sample, fit *search.Fit, norm core.Norm) *density {
	d := &density{sample: s, fit: fit, points: s.exact}
	if s.windows != nil && !d.hasJacobian() {
		d.points = len(s.y)
		const most = 5 // parameters, past which determinants are slow
		if s.p <= most && slices.ContainsFunc(s.windows, func(w window) bool { return min(w.lo, w.hi) < 0 }) {
			norm = core.LInfinity // which alone gives a row with one end its half
		}
	}
	if norm == core.LInfinity {
		d.tuples = jacobian.NewMatrix(s.freq[:d.points], s.p, norm, jacobian.Enough)
	}
	d.workers.New = func() any { return d.newWorker() }
	return d
}

func (d *density) newWorker() *worker {
	w := &worker{
		likelihood: d.newLikelihood(), basis: qr.New(d.points, d.p),
		column: make([]float64, d.points), weights: make([]float64, d.points), rows: make([]float64, d.points*d.p),
	}
	w.Set(d.fit.Chart.Centre)
	w.walker, w.signs = d.fit.Chart.NewWalker(w.likelihood), w.Spreads(make([]float64, len(d.y)))
	return w
}

// hasJacobian reports whether the points so far fix the parameters, at the centre.
func (d *density) hasJacobian() bool {
	if d.points < d.p {
		return false
	}
	w := d.newWorker()
	log, _ := w.Log()
	return isFinite(log+d.logNorm(w)) && w.basis.LeastShare() > 10*distinct
}

// logNorm returns log D(dG/dθ) after the likelihood. It is -Inf where that is only rounding, as it is far out on a ridge.
func (d *density) logNorm(w *worker) float64 {
	const shortness = 1e6
	if d.fit.Noiseless {
		return d.logSmoothNorm(w)
	}
	for i := range w.weights {
		switch {
		case i >= d.exact:
			w.weights[i] = w.rates[i]
		case d.points > d.exact: // an exact value is the limit of a short interval
			w.weights[i] = shortness / d.fit.Chart.Spread()
		default:
			w.weights[i] = d.units[i]
		}
		if d.tuples == nil && d.freq[i] != 1 {
			w.weights[i] *= math.Sqrt(d.freq[i])
		}
	}
	w.basis.Keep(0)
	for j, n := range d.gradient {
		column := w.column
		copy(column, w.machine.Column(n))
		for i := d.exact; i < d.points; i++ {
			if w.weights[i] == 0 { // the end is beyond the range
				column[i] = 0
			}
		}
		w.basis.Add(column, w.weights)
		for i := 0; i < d.points && d.tuples != nil; i++ {
			w.rows[i*d.p+j] = column[i] * w.weights[i]
		}
	}
	switch {
	case !(w.basis.LeastShare() > qr.Rounding):
		return math.Inf(-1)
	case d.tuples == nil:
		return w.basis.LogVolume()
	}
	return d.tuples.Log(w.rows)
}

// logSmoothNorm stands in for that where a curve passes through every interval. As the noise shrinks, the ends' own
// Jacobian is then all spikes, at the corners of the set of such curves. This one is that of exact values with typical
// noises, which is level across that set. The limits are guarded, so they hold all of it.
func (d *density) logSmoothNorm(w *worker) float64 {
	for i, freq := range d.freq {
		w.weights[i] = math.Sqrt(freq)
	}
	w.basis.Keep(0)
	for j := range d.p {
		w.basis.Add(w.TypicalSlopes(j), w.weights)
	}
	spread := floats.Norm(w.Spreads(w.column), 1) / float64(d.points)
	return logIf(w.basis.LeastShare() > qr.Rounding, w.basis.LogVolume()-math.Log(d.fit.Chart.Blurred(spread)))
}

func (d *density) evaluate(_ context.Context, points core.Points, dst []float64) error {
	w, width := d.workers.Get().(*worker), 2+len(d.names)
	defer d.workers.Put(w)
	for z := range slices.Chunk(points.At, d.p) {
		d.evaluateAt(w, z, dst[:width])
		dst = dst[width:]
	}
	return nil
}

// evaluateAt sets the log likelihood, log J and θ of one point.
func (d *density) evaluateAt(w *worker, z, dst []float64) {
	dst[0] = math.Inf(-1)
	logVolume := w.walker.Move(z)
	if !isFinite(logVolume) || !d.fit.Symmetries.Keep(w, w.walker.Theta) {
		return
	}
	logL, _ := w.Log()
	if math.IsInf(logL, -1) || d.turns(w) {
		return
	}
	if dst[1] = d.logNorm(w) + logVolume; isFinite(dst[1]) && d.report(dst[2:], w.walker.Theta, w.likelihood) {
		dst[0] = logL
	}
}

// turns reports whether G runs the other way with the noise than it does at the centre.
func (d *density) turns(w *worker) bool {
	for i, slope := range w.slopes {
		if slope*w.signs[i] < 0 && (i < d.exact || w.rates[i] > 0) {
			return true
		}
	}
	return false
}

// report sets a θ: the parameters, to which a likelihood is set, and the lines that follow from them. It reports
// whether all are numbers.
func (d *density) report(dst, theta []float64, l *likelihood) bool {
	copy(dst, theta)
	d.fit.Symmetries.Wrap(l, dst[:d.p])
	for k, n := range d.derived {
		dst[d.p+k] = l.machine.Value(n)[0]
	}
	return !slices.ContainsFunc(dst, math.IsNaN)
}

// correction is the half-correction of the other models. Rows that differ in their covariates are put in
// order by where they lie in their own distributions, at the best fit.
func (d *density) correction(options core.Options) *core.Correction {
	if d.points > d.exact || d.windows == nil {
		return nil
	}
	l, pointAt := d.newLikelihood(), map[float64]int{}
	l.Set(d.fit.Best)
	l.Log()
	place := func(point int, open float64) float64 {
		if point < 0 {
			return open
		}
		lower, upper := l.tails(point)
		x := min(max(math.Log(lower/upper), -1e6), 1e6)
		pointAt[x] = point
		return x
	}
	var intervals []censor.Interval
	freq := slices.Clone(d.freq[:d.exact])
	for i := range d.exact {
		intervals = append(intervals, censor.Interval{Left: place(i, 0), Right: place(i, 0)})
	}
	for _, w := range d.windows {
		intervals, freq = append(intervals, censor.Interval{Left: place(w.lo, math.Inf(-1)), Right: place(w.hi, math.Inf(1))}), append(freq, w.freq)
	}
	rows := d.newRows()
	return censor.Split(intervals, freq).HalfCorrection(options, math.Inf(-1), func(theta []float64, x float64, upper bool) (rate, steepness float64) {
		r := rows.get(theta, d.row[pointAt[x]])
		defer rows.put(r)
		return r.hazard(d.y[pointAt[x]], upper)
	})
}

// liveStarts returns the search's starts, with any that has no density moved to a point nearby that has. If there
// are none, the slopes in some parameters are lost all about the best fit.
func (d *density) liveStarts() (starts []float64, err error) {
	const tries = 200
	w, rng, out := d.newWorker(), core.Seed{}.Derive("starts").Rand(), make([]float64, 2+len(d.names))
	for start := range slices.Chunk(d.fit.Starts, d.p) {
		z := slices.Clone(start)
		for range tries {
			if d.evaluateAt(w, z, out); isFinite(out[0]) {
				starts = append(starts, z...)
				break
			}
			for j := range z {
				z[j] = start[j] + rng.NormFloat64()
			}
		}
	}
	if starts == nil {
		return nil, core.Refuse("the data show no trace of some part of the equation: where it fits best (%s), a change of some parameters "+
			"changes no row, so they cannot be estimated; use a simpler equation, or fix some with --set known", d.describe(d.fit.Best))
	}
	return starts, nil
}
