package reml

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
)

// Sampler returns the source of θ, and whether its draws are direct. A [Draw] reads them.
func (m *Model) Sampler(ctx context.Context, request core.Request) (source engine.Source, direct bool, err error) {
	residual, err := m.stratify(ctx)
	if err != nil {
		return nil, false, err
	}
	var start []float64
	for _, e := range m.coarse { // as the mean squares suggest
		ratio := e.explained / max(e.freedom, 1) / (residual / max(m.units-float64(m.last()), 1))
		for a := range e.basis.Width {
			start = append(append(start, make([]float64, a)...), math.Log(min(max(ratio, 2)/e.bearing, vast)))
		}
	}
	if start, err = m.admit(start); err != nil {
		return nil, false, err
	}
	if b := (balanced{m, residual}); b.holds() {
		return b.start, true, nil
	}
	// The engine paces its pilot by the rows that a point costs.
	d := &core.Density{Dim: m.Dim(), Width: m.width(), Starts: start, Y: make([]float64, int(min(m.Work()/20, 1e6))+1), HasJacobian: true, Evaluate: m.evaluate}
	source, err = engine.Adaptive(ctx, d, request)
	return source, false, err
}

// admit moves a start to where no variance is negative, and refuses a design whose variances
// cannot be told apart there.
func (m *Model) admit(z []float64) ([]float64, error) {
	s := m.solvers.Get().(*solver)
	defer m.solvers.Put(s)
	at := len(z)
	for _, e := range slices.Backward(m.coarse) {
		s.place(z, nil)
		at -= e.basis.Width * (e.basis.Width + 1) / 2
		for a := range e.basis.Width {
			diagonal := &z[at+a*(a+3)/2]
			*diagonal = max(*diagonal, math.Log(1.5*e.floor(s.lambda)))
		}
	}
	s.place(z, nil)
	s.factor(false)
	if _, independence := s.logJacobian(); !s.onContrasts || !(independence > 1e-9) {
		return nil, core.Refuse("the design cannot be identified: it has too few levels for so many variances and correlations, or a slope's covariate does not vary within the levels; " +
			"leave out a slope, or the correlations, as in (x || g)")
	}
	return z, nil
}

// place sets λ from the coordinates, and returns the log of the determinant of that map, or -Inf
// far out. A block plus its floor is U·D·Uᵀ. Its coordinates are by rows: asinh U, then log D.
//
// If there is an adjust, it may change each block before the coarser ones are set.
func (s *solver) place(z []float64, adjust func(e *effect, floor float64)) (log float64) {
	clear(s.lambda)
	for _, e := range slices.Backward(s.coarse) {
		d, block, floor := e.basis.Width, e.block(s.lambda), e.floor(s.lambda)
		own, root := z[len(z)-d*(d+1)/2:], e.block(s.inverse) // which is free for now
		z = z[:len(z)-len(own)]
		for a := range d {
			row := own[a*(a+1)/2:]
			root[a*d+a], log = math.Exp(row[a]/2), log+float64(d-a)*row[a]
			for b := range a {
				root[a*d+b], log = math.Sinh(row[b])*root[b*d+b], log+math.Log(math.Cosh(row[b]))
			}
			for b := range a + 1 {
				block[a*d+b] = floats.Dot(root[a*d:][:b+1], root[b*d:][:b+1])
				block[b*d+a] = block[a*d+b]
			}
			if block[a*d+a] -= floor; !(block[a*d+a] < 100*vast) { // past which rounding takes over
				return math.Inf(-1)
			}
		}
		if adjust != nil {
			adjust(e, floor)
		}
	}
	return log
}

// logDensity returns that of the coordinates, with σ and the fixed effects integrated out.
func (s *solver) logDensity(z []float64) float64 {
	if s.nearEdge(z) {
		return math.Inf(-1)
	}
	log := s.place(z, nil)
	if math.IsInf(log, -1) {
		return log
	}
	if s.factor(false); !s.onContrasts {
		return math.Inf(-1)
	}
	jacobian, _ := s.logJacobian()
	return log + jacobian - (s.logDet+s.freedom()*math.Log(s.residual))/2
}

// nearEdge reports whether Σ stops being positive definite when the negative variances go a little
// further. That is never so where the floors are exact, as in a balanced or a one-way design. In others
// the density has ridges along that edge, as narrow as some contrast of y is small, where chains would
// stick. They are left out.
func (s *solver) nearEdge(z []float64) bool {
	const further = 0.15
	moved := false
	s.place(z, func(e *effect, floor float64) {
		s.eigen.of(e.block(s.lambda), e.basis.Width)
		s.eigen.apply(e.block(s.lambda), func(x float64) float64 {
			moved = moved || x < 0
			return x - min(further*max(-x, 0), (x+floor)/2)
		})
	})
	if moved {
		s.factor(false)
	}
	return moved && !s.onContrasts
}

// freedom is that of σ². A covariance has two columns in M, and so adds two.
func (m *Model) freedom() float64 { return m.units - float64(m.fixed.Width-2*(m.squares-m.Dim())) }

// logJacobian returns log det(MᵀM)^½, and the least share of a column's square that is its own.
// The first column is the residual e = Py. Each other is Z·t less its fixed part, where t has
// one of each level's scores Zᵀe, in the place of one of its effects.
func (s *solver) logJacobian() (log, independence float64) {
	n, k := s.pattern.N, s.squares+1
	clear(s.x)
	s.solve()
	clear(s.scores)
	clear(s.moved)
	t := func(j int) []float64 { return s.moved[2*(j-1)*n:][:n] }
	product := func(j int) []float64 { return s.moved[(2*j-1)*n:][:n] }
	j := 1
	for _, e := range s.effects {
		d, inverse := e.basis.Width, e.block(s.inverse)
		for _, first := range e.first {
			for i, x := range inverse {
				s.scores[first+i/d] += x * s.x[first+i%d]
			}
		}
		for i := range inverse {
			t := t(j)
			for _, first := range e.first {
				t[first+i/d] = s.scores[first+i%d]
			}
			s.multiply(product(j), t)
			j++
		}
	}
	s.gram[0] = s.residual - floats.Dot(s.x, s.scores)
	for i := 1; i < k; i++ {
		s.gram[i*k] = floats.Dot(s.scores, t(i))
		for j := 1; j <= i; j++ {
			s.gram[i*k+j] = floats.Dot(t(j), product(i)) - floats.Dot(product(i)[s.firstFixed():s.last()], product(j)[s.firstFixed():s.last()])/s.units
		}
	}
	return s.logVolume(k)
}

// logVolume factors the lower triangle of the Gram matrix, and returns as logJacobian does.
func (s *solver) logVolume(n int) (log, independence float64) {
	independence = 1
	s.root.Reset()
	for i := range n {
		left := s.root.Add(s.gram[i*n:])
		if !(left > 0) {
			return math.Inf(-1), 0
		}
		independence, log = min(independence, left/s.gram[i*n+i]), log+math.Log(s.root.Row(i)[i])
	}
	return log, independence
}

func (m *Model) evaluate(ctx context.Context, points core.Points, dst []float64) error {
	s := m.solvers.Get().(*solver)
	defer m.solvers.Put(s)
	for z := range slices.Chunk(points.At, m.Dim()) {
		if dst[0], dst[1] = s.logDensity(z), 0; !math.IsInf(dst[0], -1) {
			s.record(dst[2:][:m.width()])
		}
		if dst = dst[2+m.width():]; core.Working(ctx) != nil {
			break
		}
	}
	return ctx.Err()
}

// width is the length of θ, which holds the residual, λ, and the rows of the factors for the fixed
// effects and y. Those give the fixed effects' distribution, with no need to factor again.
func (m *Model) width() int { return 1 + m.squares + (m.fixed.Width+1)*(m.fixed.Width+2)/2 }

// record sets θ from the factors. Where Σ is no covariance of all the rows, the fixed effects
// have no distribution, and take that at the nearest λ with no negative variance.
func (s *solver) record(theta []float64) {
	theta[0] = s.residual
	rest := theta[1+copy(theta[1:], s.lambda):]
	if !s.whole {
		s.factor(true)
	}
	for j := range s.fixed.Width + 1 {
		row := s.pattern.Row(s.factors, s.firstFixed()+j)
		rest = rest[copy(rest, row[len(row)-1-j:]):]
	}
}
