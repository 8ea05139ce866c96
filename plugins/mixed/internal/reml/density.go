package reml

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// place sets λ from the coordinates, and returns the log of the determinant of that map, or -Inf far out.
func (s *solver) place(z []float64) (log float64) {
	clear(s.lambda)
	for k, e := range slices.Backward(s.coarse) {
		own := z[len(z)-e.dim():]
		if z = z[:len(z)-len(own)]; e.spanned {
			log += s.placeSpanned(e, own, lastDistance(s.coarse[:k], z))
		} else {
			log += s.placeOverFloor(e, own)
		}
		if !(floats.Norm(e.block(s.lambda), math.Inf(1)) < 100*vast) { // past which rounding takes over
			return math.Inf(-1)
		}
	}
	return log
}

// placeOverFloor sets a block, which plus its floor is U·D·Uᵀ. Its coordinates are by rows: asinh U, then log D.
func (s *solver) placeOverFloor(e *effect, z []float64) (log float64) {
	d, block, floor := e.basis.Width, e.block(s.lambda), e.floor(s.lambda)
	root := e.block(s.inverse) // which is free for now
	for a := range d {
		row := z[a*(a+1)/2:]
		root[a*d+a], log = math.Exp(row[a]/2), log+float64(d-a)*row[a]
		for b := range a {
			root[a*d+b], log = math.Sinh(row[b])*root[b*d+b], log+math.Log(math.Cosh(row[b]))
		}
		for b := range a + 1 {
			block[a*d+b] = floats.Dot(root[a*d:][:b+1], root[b*d:][:b+1])
			block[b*d+a] = block[a*d+b]
		}
		block[a*d+a] -= floor
	}
	return log
}

// lastDistance returns the last log D among some effects' coordinates. The coarsest effect always has one.
func lastDistance(effects []*effect, z []float64) float64 {
	for k := len(effects) - 1; effects[k].spanned; k-- {
		z = z[:len(z)-effects[k].dim()]
	}
	return z[len(z)-1]
}

// placeSpanned sets a block that has no floor. Its coordinates are asinh(λ/unit). The unit is the variance
// of a coarser stratum that the effect shares, since its range grows with that.
func (s *solver) placeSpanned(e *effect, z []float64, logUnit float64) (log float64) {
	d, block := e.basis.Width, e.block(s.lambda)
	for a := range d {
		for b, x := range z[a*(a+1)/2:][:a+1] {
			block[a*d+b], log = math.Exp(logUnit)*math.Sinh(x), log+logUnit+math.Log(math.Cosh(x))
			block[b*d+a] = block[a*d+b]
		}
	}
	return log
}

// logDensity returns that of the coordinates, with σ and the fixed effects integrated out.
func (s *solver) logDensity(z []float64) float64 {
	if s.margin && (math.IsInf(s.place(z), -1) || s.nearEdge()) {
		return math.Inf(-1)
	}
	return s.logWhole(z)
}

// logWhole is the same, right up to the edge.
func (s *solver) logWhole(z []float64) float64 {
	log := s.place(z)
	if math.IsInf(log, -1) {
		return log
	}
	if s.factor(false); !s.onContrasts {
		return math.Inf(-1)
	}
	jacobian, _ := s.logJacobian()
	return log + jacobian - (s.logDet+s.freedom()*math.Log(s.residual))/2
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
			j++
		}
	}
	spread := func(from, to int32, value float64) { // multiplies every t at once, since few have a value in any one place
		for j := s.owners[from].first; j < s.owners[from].end; j++ {
			s.moved[(2*j+1)*n+int(to)] += value * s.moved[2*j*n+int(from)]
		}
	}
	for _, p := range s.products {
		if spread(p.j, p.i, p.value); p.i != p.j {
			spread(p.i, p.j, p.value)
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
