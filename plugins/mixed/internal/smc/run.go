package smc

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Run is one independent population of particles, after the last row.
type Run struct {
	Points  []float64 // a vertex of each particle, end to end; none if all were lost
	logMass float64   // whose exponential is an unbiased estimate of the target's normalising constant
}

// population is particles with their log weights.
type population struct {
	*mover
	particles, spare []particle
	logs, weights    []float64
	logMass          float64
}

// Run moves a population through the rows. Its last step is a resampling, so the points have equal weights.
func (g *Design) Run(ctx context.Context, seed core.Seed, size int) (Run, error) {
	s := population{
		mover: newMover(g, seed.Rand()), particles: make([]particle, size), spare: make([]particle, size),
		logs: make([]float64, size), weights: make([]float64, size),
	}
	for i := range s.particles {
		s.logs[i] = s.start(&s.particles[i])
	}
	for first := g.d; first < len(g.rows); first = g.stepEnd(first) {
		if err := core.Working(ctx); err != nil || !s.renew(first, false) {
			return Run{logMass: math.Inf(-1)}, err
		}
		fresh, end := g.fresh(first), g.stepEnd(first)
		for i := range s.particles {
			if s.logs[i] > dead && fresh != nil {
				s.logs[i] += s.aim(&s.particles[i], fresh, first, end)
			}
			for t := first; t < end && s.logs[i] > dead; t++ {
				s.logs[i] = max(s.logs[i]+s.add(&s.particles[i], t), dead)
			}
		}
	}
	if !s.renew(len(g.rows), true) {
		return Run{logMass: math.Inf(-1)}, nil
	}
	run := Run{logMass: s.logMass}
	for i := range s.particles {
		run.Points = s.vertex(run.Points, &s.particles[i])
	}
	return run, nil
}

// renew resamples and alters the particles if their weights have become uneven. It reports
// whether any is left.
func (s *population) renew(rows int, always bool) bool {
	for i, log := range s.logs {
		if !(log > dead/2) {
			s.logs[i] = dead
		}
	}
	top, n := floats.Max(s.logs), float64(len(s.logs))
	if top == dead {
		return false
	}
	for i, log := range s.logs {
		s.weights[i] = math.Exp(log - top)
	}
	total := floats.Sum(s.weights)
	if !always && total*total > floats.Dot(s.weights, s.weights)*n/2 {
		return true
	}
	s.logMass += top + math.Log(total/n)

	// Systematic resampling.
	parent, reached, offset := -1, 0.0, s.rng.Float64()
	for i, next := 0, 0; i < len(s.spare); i++ {
		for ; next < len(s.weights) && reached <= (float64(i)+offset)*total/n; next++ {
			if reached += s.weights[next]; s.weights[next] > 0 {
				parent = next
			}
		}
		child := &s.spare[i]
		child.set(&s.particles[parent].polytope)
		child.z = append(child.z[:0], s.particles[parent].z...)
		for effect := range s.effects {
			s.alter(child, effect, rows)
		}
	}
	s.particles, s.spare = s.spare, s.particles
	clear(s.logs)
	return true
}
