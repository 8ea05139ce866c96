package plugin

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/plugin/internal/pb"
)

// server answers the protocol's calls from a model.
type server struct {
	pb.UnimplementedModelServer
	model core.Model
	held  registry
	pulse pulse
}

var errNotOffered = status.Error(codes.FailedPrecondition, "the model does not offer this contract")

func (s *server) Describe(ctx context.Context, _ *pb.Empty) (*pb.Description, error) {
	description, err := s.model.Describe(ctx)
	reply := encodeDescription(description)
	reply.TakesParts = true
	return reply, err
}

func (s *server) Bind(ctx context.Context, request *pb.BindRequest) (*pb.Problem, error) {
	columns := each(request.Columns, decodeColumn)
	if request.After != 0 {
		earlier, err := lookup[[]core.Column](&s.held, request.After)
		if err != nil {
			return nil, err
		}
		s.held.release(request.After)
		columns = append(earlier, columns...)
	}
	if len(columns) > 0 {
		ExpectValues(len(columns) * columns[0].Len())
	}
	if request.IsPart {
		return &pb.Problem{Id: s.held.add(0, columns)}, nil
	}
	problem, err := s.model.Bind(ctx,
		core.Data{Columns: columns, Freq: request.Freq, New: each(request.New, decodeColumn)},
		decodeOptions(request.Options))
	if err == nil {
		problem.Solver, err = engine.For(problem)
	}
	if err != nil {
		refusal, err := refusalOf(err)
		return &pb.Problem{Refusal: refusal}, err
	}
	_, answers := problem.Solver.(core.Questions)
	return &pb.Problem{
		Answers: answers, HasInputs: problem.Inputs != nil, Regression: encodeRegression(problem.Regression),
		Id:        s.held.add(0, problem),
		Notes:     problem.Notes,
		Delay:     problem.Delay,
		Warnings:  problem.Warnings,
		HasSolver: true,
		Counts:    encodeCounts(problem.Counts),
		Density:   encodeDensity(problem.Density),
	}, nil
}

// refusalOf sorts an error into a fault of the input or a failure.
func refusalOf(err error) (*pb.Refusal, error) {
	if input, ok := errors.AsType[*core.InputError](err); ok {
		return &pb.Refusal{Row: uint64(input.Row), Message: input.Message}, nil
	}
	return nil, err
}

func (s *server) Release(ctx context.Context, request *pb.ReleaseRequest) (*pb.Empty, error) {
	problem, err := lookup[core.Problem](&s.held, request.Problem)
	if err != nil {
		return nil, err
	}
	s.held.release(request.Problem)
	if problem.Release != nil {
		problem.Release(ctx)
	}
	return &pb.Empty{}, nil
}

func (s *server) Generate(ctx context.Context, request *pb.GenerateRequest) (*pb.Generated, error) {
	equation, ok := s.model.(core.Equation)
	if !ok {
		return nil, errNotOffered
	}
	data := core.Data{Columns: each(request.Columns, decodeColumn), Freq: slices.Repeat([]float64{1}, int(request.Rows))}
	columns, err := equation.Generate(ctx, core.Inputs{Data: data, Options: decodeOptions(request.Options), Seed: decodeSeed(request.Seed)})
	refusal, err := refusalOf(err)
	return &pb.Generated{Refusal: refusal, Columns: each(columns, encodeColumn)}, err
}

func (s *server) Inputs(ctx context.Context, request *pb.InputsRequest) (*pb.Generated, error) {
	problem, err := lookup[core.Problem](&s.held, request.Problem)
	if err != nil || problem.Inputs == nil {
		return nil, cmp.Or(err, errNotOffered)
	}
	columns, err := problem.Inputs(ctx, core.Estimates{Parameters: request.Parameters, Rows: convert[int](request.Rows), Seed: decodeSeed(request.Seed)})
	refusal, err := refusalOf(err)
	return &pb.Generated{Refusal: refusal, Columns: each(columns, encodeColumn)}, err
}

func (s *server) Evaluate(ctx context.Context, request *pb.EvaluateRequest) (*pb.Values, error) {
	problem, err := lookup[core.Problem](&s.held, request.Problem)
	if err != nil {
		return nil, err
	}
	if problem.Counts == nil {
		return nil, errNotOffered
	}
	batch := core.Batch{Rows: convert[int](request.Rows), X: request.X, At: request.At}
	reply := &pb.Values{Values: make([]float64, len(batch.Rows))}
	switch monotone := problem.Counts.Monotone; request.Function {
	case pb.Function_FUNCTION_CDF:
		return reply, monotone.CDF(ctx, batch, reply.Values)
	case pb.Function_FUNCTION_INVERSE:
		return reply, monotone.Inverse(ctx, batch, reply.Values)
	case pb.Function_FUNCTION_LOG_PMF:
		return reply, monotone.LogPMF(ctx, batch, reply.Values)
	default:
		return nil, errNotOffered
	}
}

func (s *server) Apply(ctx context.Context, request *pb.ApplyRequest) (*pb.Values, error) {
	problem, err := lookup[core.Problem](&s.held, request.Problem)
	if err != nil {
		return nil, err
	}
	f := functions(cmp.Or(problem.Density, new(core.Density)))[request.Function]
	if f == nil || *f == nil {
		return nil, errNotOffered
	}
	values := make([]float64, request.Values)
	return &pb.Values{Values: values}, (*f)(ctx, core.Points{At: request.At, Rows: convert[int](request.Rows), X: request.X, Seed: decodeSeed(request.Seed)}, values)
}

func (s *server) Plan(ctx context.Context, request *pb.PlanRequest) (*pb.PlanReply, error) {
	problem, err := lookup[core.Problem](&s.held, request.Problem)
	if err != nil {
		return nil, err
	}
	solve := problem.Solver.Plan
	if questions, ok := problem.Solver.(core.Questions); ok && request.Ask {
		solve = questions.Ask
	}
	plan, err := solve(ctx, decodeRequest(request))
	if err != nil {
		refusal, err := refusalOf(err)
		return &pb.PlanReply{Refusal: refusal}, err
	}
	return &pb.PlanReply{
		Id:         s.held.add(request.Problem, plan),
		Method:     plan.Method,
		Tables:     each(plan.Tables, encodeTable),
		Notes:      plan.Notes,
		Warnings:   plan.Warnings,
		HasGibbs:   plan.Gibbs != nil,
		HasSampler: plan.Prepare != nil,
		Effective:  plan.Effective,
		Evidence:   encodeEvidence(plan.Evidence),
	}, nil
}

// Start starts a path of a sampler, or a chain of a plan.
func (s *server) Start(ctx context.Context, request *pb.StartRequest) (*pb.StartReply, error) {
	seed, index := decodeSeed(request.Seed), int(request.Chain)
	if sampler, err := lookup[core.Sampler](&s.held, request.Plan); err == nil {
		path, err := sampler.Start(ctx, seed, index)
		return &pb.StartReply{Id: s.held.add(request.Plan, &followed{path: path})}, err
	}
	plan, err := lookup[core.Plan](&s.held, request.Plan)
	if err != nil || plan.Gibbs == nil {
		return nil, cmp.Or(err, errNotOffered)
	}
	chain, err := plan.Gibbs.Start(ctx, seed, index)
	return &pb.StartReply{Id: s.held.add(request.Plan, chain)}, err
}

func (s *server) Advance(ctx context.Context, request *pb.AdvanceRequest) (*pb.Values, error) {
	chain, err := lookup[core.Chain](&s.held, request.Chain)
	if err != nil {
		return nil, err
	}
	draws := make([]float64, request.Values)
	return &pb.Values{Values: draws}, chain.Advance(ctx, int(request.Thin), draws)
}
