package plugin

import (
	"context"
	"fmt"
	"sync/atomic"

	"google.golang.org/grpc"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin/internal/pb"
)

// Client returns the model at the other end of a connection. It is also a [core.Equation].
func Client(conn grpc.ClientConnInterface) core.Model {
	return &remoteModel{rpc: pb.NewModelClient(conn)}
}

type remoteModel struct {
	rpc        pb.ModelClient
	takesParts atomic.Bool // as its description said
}

// partValues is about the most in one part of some data.
const partValues = 1 << 19

// remote is something that the plugin holds: a problem, a plan or a chain.
type remote struct {
	rpc pb.ModelClient
	id  uint64
}

type (
	remoteProblem remote // a core.Monotone and core.Solver
	remoteGibbs   remote
	remoteChain   remote
)

var large = grpc.MaxCallRecvMsgSize(maxMessage)

func (m *remoteModel) Describe(ctx context.Context) (core.Description, error) {
	reply, err := m.rpc.Describe(ctx, &pb.Empty{})
	if err != nil {
		return core.Description{}, err
	}
	m.takesParts.Store(reply.TakesParts)
	description := decodeDescription(reply)
	return description, description.Check()
}

func (m *remoteModel) Bind(ctx context.Context, data core.Data, options core.Options) (core.Problem, error) {
	rest, after := each(data.Columns, encodeColumn), uint64(0)
	for count := 1 + partValues/(1+len(data.Freq)); m.takesParts.Load() && len(rest) > count; rest = rest[count:] {
		reply, err := m.rpc.Bind(ctx, &pb.BindRequest{Columns: rest[:count], IsPart: true, After: after})
		if err != nil {
			return core.Problem{}, err
		}
		after = reply.Id
	}
	reply, err := m.rpc.Bind(ctx, &pb.BindRequest{
		Columns: rest,
		After:   after,
		Freq:    data.Freq,
		New:     each(data.New, encodeColumn),
		Options: encodeOptions(options),
	}, large)
	if err := failure(reply.GetRefusal(), err); err != nil {
		return core.Problem{}, err
	}
	held := remoteProblem{m.rpc, reply.Id}
	problem := core.Problem{
		Counts:     decodeCounts(reply.Counts, held),
		Density:    decodeDensity(reply.Density, held.function),
		Notes:      reply.Notes,
		Delay:      reply.Delay,
		Warnings:   reply.Warnings,
		Release:    held.release,
		Regression: decodeRegression(reply.Regression),
	}
	if reply.Answers {
		problem.Solver = remoteQuestions{held}
	} else if reply.HasSolver {
		problem.Solver = held
	}
	if reply.HasInputs {
		problem.Inputs = held.inputs
	}
	return problem, nil
}

func (m *remoteModel) Generate(ctx context.Context, in core.Inputs) ([]core.Column, error) {
	reply, err := m.rpc.Generate(ctx, &pb.GenerateRequest{
		Rows: uint64(len(in.Freq)), Columns: each(in.Columns, encodeColumn), Options: encodeOptions(in.Options), Seed: encodeSeed(in.Seed),
	}, large)
	return each(reply.GetColumns(), decodeColumn), failure(reply.GetRefusal(), err)
}

// failure returns a call's error, or else its refusal as one, or else nil.
func failure(refusal *pb.Refusal, err error) error {
	if err == nil && refusal != nil {
		return &core.InputError{Row: int(refusal.Row), Message: refusal.Message}
	}
	return err
}

// receive copies a reply's values into dst, which they must fill.
func receive(dst []float64, reply *pb.Values, err error) error {
	if err == nil && len(reply.Values) != len(dst) {
		err = fmt.Errorf("it sent %d values where %d were asked for", len(reply.Values), len(dst))
	}
	copy(dst, reply.GetValues())
	return err
}

// release has no error to report: a plugin that cannot be reached holds nothing
// for long.
func (p remoteProblem) release(ctx context.Context) {
	_, _ = p.rpc.Release(ctx, &pb.ReleaseRequest{Problem: p.id})
}

func (p remoteProblem) CDF(ctx context.Context, b core.Batch, dst []float64) error {
	return p.evaluate(ctx, pb.Function_FUNCTION_CDF, b, dst)
}

func (p remoteProblem) Inverse(ctx context.Context, b core.Batch, dst []float64) error {
	return p.evaluate(ctx, pb.Function_FUNCTION_INVERSE, b, dst)
}

func (p remoteProblem) LogPMF(ctx context.Context, b core.Batch, dst []float64) error {
	return p.evaluate(ctx, pb.Function_FUNCTION_LOG_PMF, b, dst)
}

func (p remoteProblem) evaluate(ctx context.Context, f pb.Function, b core.Batch, dst []float64) error {
	reply, err := p.rpc.Evaluate(ctx, &pb.EvaluateRequest{Problem: p.id, Function: f, Rows: convert[uint32](b.Rows), X: b.X, At: b.At}, large)
	return receive(dst, reply, err)
}

func (p remoteProblem) function(name string) core.Function {
	return func(ctx context.Context, points core.Points, dst []float64) error {
		reply, err := p.rpc.Apply(ctx, &pb.ApplyRequest{
			Problem: p.id, Function: name, At: points.At, Rows: convert[uint32](points.Rows), X: points.X,
			Seed: encodeSeed(points.Seed), Values: uint64(len(dst)),
		}, large)
		return receive(dst, reply, err)
	}
}

func (p remoteProblem) inputs(ctx context.Context, fit core.Estimates) ([]core.Column, error) {
	request := &pb.InputsRequest{Problem: p.id, Parameters: fit.Parameters, Rows: convert[uint32](fit.Rows), Seed: encodeSeed(fit.Seed)}
	reply, err := p.rpc.Inputs(ctx, request, large)
	return each(reply.GetColumns(), decodeColumn), failure(reply.GetRefusal(), err)
}

func (p remoteProblem) Plan(ctx context.Context, r core.Request) (core.Plan, error) {
	return p.plan(ctx, r, false)
}

func (p remoteProblem) plan(ctx context.Context, r core.Request, ask bool) (core.Plan, error) {
	request := encodeRequest(p.id, r)
	request.Ask = ask
	reply, err := p.rpc.Plan(ctx, request, large)
	if err := failure(reply.GetRefusal(), err); err != nil {
		return core.Plan{}, err
	}
	plan := core.Plan{
		Method: reply.Method, Tables: each(reply.Tables, decodeTable), Notes: reply.Notes, Warnings: reply.Warnings,
		Effective: reply.Effective, Evidence: decodeEvidence(reply.Evidence),
	}
	if reply.HasGibbs {
		plan.Gibbs = remoteGibbs{p.rpc, reply.Id}
	}
	if held := (remote{p.rpc, reply.Id}); reply.HasSampler {
		plan.Prepare = held.prepare
		for i := range plan.Tables {
			plan.Tables[i].Reader = remoteReader{held, i}
		}
	}
	return plan, nil
}

func (g remoteGibbs) Start(ctx context.Context, seed core.Seed, chain int) (core.Chain, error) {
	reply, err := g.rpc.Start(ctx, &pb.StartRequest{Plan: g.id, Seed: encodeSeed(seed), Chain: uint32(chain)})
	if err != nil {
		return nil, err
	}
	return remoteChain{g.rpc, reply.Id}, nil
}

func (c remoteChain) Advance(ctx context.Context, thin int, dst []float64) error {
	reply, err := c.rpc.Advance(ctx, &pb.AdvanceRequest{Chain: c.id, Thin: uint64(thin), Values: uint64(len(dst))}, large)
	return receive(dst, reply, err)
}
