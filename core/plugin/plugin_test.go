package plugin

import (
	"context"
	"errors"
	"math"
	"net"
	"reflect"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/plugin/internal/pb"
)

// geometric counts the failures before a success, where θ is the chance of a failure.
type geometric struct{}

func (geometric) CDF(x, theta float64) float64    { return 1 - math.Pow(theta, x+1) }
func (geometric) Inverse(x, u float64) float64    { return math.Pow(1-u, 1/(x+1)) }
func (geometric) LogPMF(x, theta float64) float64 { return x*math.Log(theta) + math.Log1p(-theta) }

var description = core.Description{
	Name: "geometric", Version: "2", Summary: "s", Details: "d", Citation: "c",
	Layouts: []core.Layout{{{Name: "x", Help: "h", Kind: core.Count}, {Name: "label", Kind: core.Text, Optional: true}}, {{Name: "y"}}},
	Options: []core.Option{core.MixingOption()},
	Example: core.Example{Note: "n", CSV: "x\n1\n", Options: map[string]string{"a": "b"}, Truth: map[string]float64{"theta": 0.5}},
	Inputs:  []core.Role{{Name: "theta"}},
}

func (geometric) Describe(context.Context) (core.Description, error) { return description, nil }

func (g geometric) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	switch options.Texts["fault"] {
	case "refuse":
		return core.Problem{}, core.RefuseRow(1, "no")
	case "panic":
		panic("on purpose")
	}
	x := data.Numbers("x")
	laws := slices.Repeat(core.Laws{g}, len(x))
	counts := &core.Counts{Parameter: "theta", Min: 0, Max: 1, X: x, Freq: data.Freq, Raw: x, Pooled: 0.5, Monotone: laws}
	return core.Problem{Counts: counts, Notes: []string{"a note"}, Warnings: []string{"a warning"}}, nil
}

func (g geometric) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	return []core.Column{in.Each("x", func(row int, u float64) float64 { return core.CountAt(g, in.Numbers("theta")[row], u) })}, nil
}

// connect serves the model over gRPC in memory.
func connect(t *testing.T) core.Model {
	t.Helper()
	listener, s := bufconn.Listen(1<<20), newGRPCServer(nil)
	pb.RegisterModelServer(s, &server{model: geometric{}})
	go func() { _ = s.Serve(listener) }()
	conn, err := grpc.NewClient("passthrough:memory", grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) }))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(); s.Stop() })
	return Client(conn)
}

var data = core.Data{Columns: []core.Column{{Name: "x", Numbers: []float64{0, 1, 7}}}, Freq: []float64{5, 2, 1}}

func bind(t *testing.T, model core.Model, data core.Data) core.Problem {
	t.Helper()
	problem, err := model.Bind(t.Context(), data, core.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// solve returns a problem's plan, less its Gibbs update, and some draws.
func solve(t *testing.T, problem core.Problem) (core.Plan, []float64) {
	t.Helper()
	solver, err := engine.For(problem)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := solver.Plan(t.Context(), core.Request{Level: 0.9, Quantiles: []float64{0.5}, Units: true})
	if err != nil {
		t.Fatal(err)
	}
	chain, err := plan.Gibbs.Start(t.Context(), core.Seed{3, 4}, 1)
	if err != nil {
		t.Fatal(err)
	}
	draws := make([]float64, 10*plan.Width())
	if err := chain.Advance(t.Context(), 2, draws); err != nil {
		t.Fatal(err)
	}
	plan.Gibbs = nil
	return plan, draws
}

func TestTheWireChangesNothing(t *testing.T) {
	model := connect(t)
	if got, err := model.Describe(t.Context()); err != nil || !reflect.DeepEqual(got, description) {
		t.Errorf("description: got %+v, error %v", got, err)
	}

	remote, local := bind(t, model, data), bind(t, geometric{}, data)
	if !slices.Equal(remote.Notes, local.Notes) || !slices.Equal(remote.Warnings, local.Warnings) {
		t.Errorf("got notes %q and warnings %q", remote.Notes, remote.Warnings)
	}
	remotePlan, remoteDraws := solve(t, remote)
	localPlan, localDraws := solve(t, local)
	if !reflect.DeepEqual(remotePlan, localPlan) || !slices.Equal(remoteDraws, localDraws) {
		t.Errorf("the plans or draws differ:\n%+v\n%+v", remotePlan, localPlan)
	}

	in := core.Inputs{Data: core.Data{Columns: []core.Column{{Name: "theta", Numbers: []float64{0.99, 0.9}}}, Freq: []float64{1, 1}}, Seed: core.Seed{5, 6}}
	want, _ := geometric{}.Generate(t.Context(), in)
	if got, err := model.(core.Equation).Generate(t.Context(), in); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("generated %v, error %v; want %v", got, err, want)
	}
}

// This is how a plugin that offers only G, G* and the log pmf is fitted.
func TestTheEngineRunsAcrossTheWire(t *testing.T) {
	remote, local := bind(t, connect(t), data), bind(t, geometric{}, data)
	remote.Solver = nil
	local.Counts.Monotone = struct{ core.Monotone }{local.Counts.Monotone}
	_, remoteDraws := solve(t, remote)
	if _, localDraws := solve(t, local); !slices.Equal(remoteDraws, localDraws) {
		t.Error("the draws differ from those of the same engine in one process")
	}
}

func TestLargeDataCross(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 600_000) // past gRPC's default of 4 MiB
	problem := bind(t, connect(t), core.Data{Columns: []core.Column{{Name: "x", Numbers: ones}}, Freq: ones})
	if !slices.Equal(problem.Counts.X, ones) {
		t.Error("the counts did not come back")
	}
}

func TestErrorsKeepTheirKind(t *testing.T) {
	model := connect(t)
	_, err := model.Bind(t.Context(), data, core.Options{Texts: map[string]string{"fault": "refuse"}})
	if refusal, ok := errors.AsType[*core.InputError](err); !ok || *refusal != (core.InputError{Row: 2, Message: "no"}) {
		t.Errorf("a refusal came back as %#v", err)
	}
	_, err = model.Bind(t.Context(), data, core.Options{Texts: map[string]string{"fault": "panic"}})
	if _, isRefusal := errors.AsType[*core.InputError](err); isRefusal || err == nil || !strings.Contains(err.Error(), "panic: on purpose") {
		t.Errorf("a panic came back as %v", err)
	}
}

func TestReleaseForgetsOneProblemAndItsChains(t *testing.T) {
	model := connect(t)
	released, kept := bind(t, model, data), bind(t, model, data)
	plan, err := released.Solver.Plan(t.Context(), core.Request{Level: 0.9})
	if err != nil {
		t.Fatal(err)
	}
	chain, err := plan.Gibbs.Start(t.Context(), core.Seed{1}, 0)
	if err != nil {
		t.Fatal(err)
	}
	released.Release(t.Context())
	if err := chain.Advance(t.Context(), 1, make([]float64, plan.Width())); err == nil {
		t.Error("a chain outlived its problem")
	}
	solve(t, kept)
}

func TestLargeDataArriveWholeInParts(t *testing.T) {
	model, data := connect(t), core.Data{Freq: slices.Repeat([]float64{1}, partValues/2)}
	for j, name := range []string{"a", "b", "x", "c", "d", "e", "f"} {
		data.Columns = append(data.Columns, core.Column{Name: name, Numbers: slices.Repeat([]float64{float64(j)}, len(data.Freq))})
	}
	if _, err := model.Describe(t.Context()); err != nil || !model.(*remoteModel).takesParts.Load() {
		t.Fatalf("it takes no parts: %v", err)
	}
	problem, err := model.Bind(t.Context(), data, core.Options{})
	if err != nil || !slices.Equal(problem.Counts.X, data.Numbers("x")) {
		t.Errorf("the counts differ: %v", err)
	}
}
