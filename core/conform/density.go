package conform

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/agree"
	"github.com/fidhost/fidhost/core/jacobian"
)

// tolerance allows for finite differences, and is far below any slip in a formula.
const tolerance = 1e-4

// eachPoint checks a density at its starts, and at some points around them.
func (s *subject) eachPoint(ctx context.Context, applies func(*core.Density) bool, check func(*probe) error) error {
	d := s.problem.Density
	if d == nil || d.Quantile == nil || !applies(d) {
		return errSkip
	}
	rng, checked := core.Seed{}.Derive("points").Rand(), 0
	for i := range 12 {
		p := &probe{Density: d, ctx: ctx, z: slices.Clone(d.Starts[i*d.Dim%len(d.Starts):][:d.Dim])}
		for j := range p.z {
			p.z[j] += math.Pow(0.5, float64(i/2+1)) * rng.NormFloat64()
		}
		if p.values = p.evaluate(p.z); p.err == nil && math.IsInf(p.values[0], -1) {
			continue
		}
		// So far out, u has too few digits to tell.
		if p.solve(); p.err == nil && (slices.Min(p.u) < 1e-8 || slices.Max(p.u) > 1-1e-6) {
			continue
		}
		if err := check(p); p.err != nil {
			return p.err
		} else if err != nil {
			return fmt.Errorf("at θ = %.4g: %w", p.values[2:][:len(d.Names)], err)
		}
		checked++
	}
	if checked == 0 {
		return errors.New("near the start, G does not reach the data; check both")
	}
	return nil
}

// near compares two lists, to the tolerance times a scale.
func near(what string, got, want []float64, scale float64) error {
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*scale) {
			return fmt.Errorf("%s is %.6g, where G implies %.6g", what, got[i], want[i])
		}
	}
	return nil
}

func (s *subject) cdf(ctx context.Context) error {
	return s.eachPoint(ctx, func(d *core.Density) bool { return d.CDF != nil }, func(p *probe) error {
		return near("a row's F", p.rows(p.CDF, p.values[2:], p.Y), p.u, 0.01)
	})
}

func (s *subject) pdf(ctx context.Context) error {
	return s.eachPoint(ctx, func(d *core.Density) bool { return d.LogPDF != nil }, func(p *probe) error {
		return near("a row's log density", p.rows(p.LogPDF, p.values[2:], p.Y), p.logPDFs(), 1)
	})
}

// likelihood applies where no row is censored.
func (s *subject) likelihood(ctx context.Context) error {
	units := floats.Sum(s.data.Freq)
	return s.eachPoint(ctx, func(d *core.Density) bool { return floats.Sum(d.Freq) == units }, func(p *probe) error {
		return near("the log likelihood", p.values, []float64{floats.Dot(p.logPDFs(), p.Freq)}, units)
	})
}

// jacobian allows log J a constant offset, which a sample of tuples leaves, and which
// does not change the fiducial distribution.
func (s *subject) jacobian(ctx context.Context) error {
	var norm *jacobian.Matrix
	offset := math.NaN()
	return s.eachPoint(ctx, func(d *core.Density) bool { return d.HasJacobian && d.Censored == 0 || d.Gradient != nil }, func(p *probe) error {
		want := p.gradient()
		if !p.HasJacobian {
			return near("an entry of dG/dz", p.call(p.Gradient, core.Points{At: p.z}, len(want)), want, floats.Norm(want, math.Inf(1)))
		}
		if norm == nil {
			norm = jacobian.NewMatrix(p.Freq, p.Dim, s.options.Norm(), 50_000)
			if offset = p.values[1] - norm.Log(want); p.Complete && !(math.Abs(offset) < 0.1) {
				return fmt.Errorf("the Jacobian is %.3g times what G implies; mend its constant, or do not set Complete", math.Exp(offset))
			}
		}
		return near("log J, less its value at another point,", []float64{p.values[1] - offset}, []float64{norm.Log(want)}, 30)
	})
}

func (s *subject) tupleInverse(ctx context.Context) error {
	rng := core.Seed{}.Derive("tuples").Rand()
	return s.eachPoint(ctx, func(d *core.Density) bool { return d.Inverse != nil }, func(p *probe) error {
		for _, rows := range jacobian.Sample(p.Freq, p.Dim, 3, rng).Rows {
			points := core.Points{Rows: rows}
			for _, row := range rows {
				points.X = append(points.X, p.u[row])
			}
			z := p.call(p.Inverse, points, p.Dim)
			if math.IsNaN(floats.Sum(z)) && !p.Identical {
				continue // rows of a regression need not fix θ
			}
			if err := near("a coordinate from Q", z, p.z, 10); err != nil {
				return err
			}
		}
		return nil
	})
}

// update compares a chain of the model's updates alone with one that makes none.
func (s *subject) update(ctx context.Context) error {
	const sweeps = 5000
	d := s.problem.Density
	if d == nil || d.Update == nil {
		return errSkip
	}
	without := *d
	without.Update = nil
	_, want, err := s.sample(ctx, core.Problem{Density: &without}, 0.95, core.Seed{1}, sweeps)
	if err != nil {
		return err
	}
	p, z := &probe{Density: d, ctx: ctx}, d.Starts[:d.Dim]
	var got []float64
	for i := range sweeps {
		z = p.call(d.Update, core.Points{At: z, Seed: core.Seed{}.Derive(fmt.Sprint(i))}, d.Dim)
		got = append(got, p.evaluate(z)[2:][:len(d.Names)]...)
	}
	for j := 0; j < len(d.Names) && p.err == nil; j++ {
		p.err = agree.Samples(d.Names[j], agree.Column(got, len(d.Names), j), agree.Column(want, len(d.Names), j))
	}
	return p.err
}
