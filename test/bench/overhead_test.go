package bench

import (
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/process"
	"github.com/fidhost/fidhost/plugins/poisson"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// BenchmarkOutOfProcess compares a fit of about a second through a plugin with the same
// fit in this process. The figures are medians of alternating runs.
func BenchmarkOutOfProcess(b *testing.B) {
	const runs = 11
	settings := host.Defaults()
	settings.Draws = 30_000
	timed := func(f func() error) float64 {
		start := time.Now()
		if err := f(); err != nil {
			b.Fatal(err)
		}
		return time.Since(start).Seconds()
	}
	fitWith := func(model core.Model) error {
		_, err := host.Fit(b.Context(), model, nil, settings)
		return err
	}
	through := func(use func(*process.Process) error) float64 {
		found := discover.Plugin{Name: "poisson", Command: []string{filepath.Join(rig.Bin, "fidhost-poisson")}}
		return timed(func() error { return process.With(b.Context(), found, 0, use) })
	}

	figures := map[string][]float64{}
	for range runs {
		inside := timed(func() error { return fitWith(poisson.Model{}) })
		outside := through(func(p *process.Process) error { return fitWith(p) })
		start := through(func(p *process.Process) error { _, err := p.Describe(b.Context()); return err })
		for name, x := range map[string]float64{"in-process-s": inside, "ratio": (outside - start) / inside, "ratio-with-start": outside / inside, "start-ms": 1000 * start} {
			figures[name] = append(figures[name], x)
		}
	}
	for name, values := range figures {
		slices.Sort(values)
		b.ReportMetric(values[runs/2], name)
	}
}
