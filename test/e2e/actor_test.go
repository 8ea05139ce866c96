package e2e

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/poisson"
)

// act makes the test program a plugin with a fault.
func act(fault string) {
	switch fault {
	case "hangs at start":
		time.Sleep(time.Hour)
	case "prints at start":
		fmt.Println("loading")
	case "is newer":
		fmt.Println("1|2|unix|/nowhere|grpc|")
		time.Sleep(time.Hour)
	case "is older":
		fmt.Println("1|0|unix|/nowhere|grpc|")
		time.Sleep(time.Hour)
	case "lacks a library":
		fmt.Fprintln(os.Stderr, "no libfoo")
		os.Exit(3)
	case "is no plugin":
		return
	}
	plugin.Serve(actor(fault))
}

// actor is a model, its solver and its chain.
type actor string

const controlCodes = "a\x1b[2J\u009b31m\rb"

func (a actor) Describe(ctx context.Context) (core.Description, error) {
	d, err := poisson.Model{}.Describe(ctx)
	switch a {
	case "has a NaN density":
		return gamma.Model{}.Describe(ctx)
	case "has an unknown kind":
		d.Options[0].Kind = 99
	case "has control codes":
		d.Summary, d.Details, d.Example.Note, d.Options[1].Help = controlCodes, controlCodes, controlCodes, controlCodes
	}
	return d, err
}

type undefinedLaw struct{ core.Law }

func (undefinedLaw) CDF(float64, float64) float64 { return math.NaN() }

func (a actor) Bind(ctx context.Context, data core.Data, options core.Options) (core.Problem, error) {
	switch a {
	case "has a NaN G":
		problem, err := poisson.Model{}.Bind(ctx, data, options)
		laws := problem.Counts.Monotone.(core.Laws)
		laws[0], problem.Counts.Separable, problem.Solver = undefinedLaw{laws[0]}, nil, nil
		return problem, err
	case "has a NaN density": // in a sliver of one tail only
		problem, err := gamma.Model{}.Bind(ctx, data, options)
		d := *problem.Density
		problem.Density.Evaluate = func(ctx context.Context, points core.Points, dst []float64) error {
			err := d.Evaluate(ctx, points, dst)
			for i, z := range points.At {
				if i%2 == 1 && z > 1.8 && z < 2 {
					dst[i/2*(2+d.Width)] = math.NaN()
				}
			}
			return err
		}
		return problem, err
	}
	return core.Problem{Solver: a}, nil
}

func (a actor) Plan(ctx context.Context, _ core.Request) (core.Plan, error) {
	t := core.Table{Name: "parameters", Key: core.Column{Name: "name", Texts: []string{"x"}}, Shape: core.Bounds}
	known := func(name string, x ...float64) { t.Known = append(t.Known, core.Column{Name: name, Numbers: x}) }
	var warnings []string
	switch a {
	case "plans the wrong shape":
		known("raw", 1, 2)
	case "plans NaN":
		known("estimate", math.NaN())
	case "plans crossed bounds":
		known("estimate", 1)
		known("lower", 2)
		known("upper", 0)
	case "has control codes":
		t.Title, t.Key.Texts[0], warnings = controlCodes, controlCodes, []string{controlCodes}
		known(controlCodes, 1)
	case "is slow":
		for range 300 {
			if time.Sleep(10 * time.Millisecond); core.Working(ctx) != nil {
				break
			}
		}
	}
	return core.Plan{Tables: []core.Table{t}, Gibbs: a, Warnings: warnings}, nil
}

func (actor) Generate(ctx context.Context, in core.Inputs) ([]core.Column, error) {
	return poisson.Model{}.Generate(ctx, in)
}

func (a actor) Start(context.Context, core.Seed, int) (core.Chain, error) { return a, nil }

func (a actor) Advance(_ context.Context, _ int, dst []float64) error {
	switch a {
	case "crashes":
		fmt.Fprintln(os.Stderr, "last words")
		os.Exit(7)
	case "is killed":
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Kill()
		time.Sleep(time.Hour)
	case "panics":
		panic("out of cheese")
	case "panics elsewhere":
		go panic("out of cheese")
		time.Sleep(time.Hour)
	case "hangs":
		time.Sleep(time.Hour)
	case "is stopped":
		suspend()
	case "prints":
		fmt.Println("debugging")
	case "floods":
		for {
			fmt.Fprint(os.Stderr, strings.Repeat("x", 1000))
		}
	case "draws NaN":
		dst[0] = math.NaN()
	case "draws crossed bounds":
		copy(dst, slices.Repeat([]float64{2, 1}, len(dst)))
	}
	return nil
}
