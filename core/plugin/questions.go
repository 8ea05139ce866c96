package plugin

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin/internal/pb"
	"github.com/fidhost/fidhost/internal/reading"
)

// This file has both sides of the contract [core.Questions]: the host's, and then the plugin's.

type (
	remoteQuestions struct{ remoteProblem }
	remotePath      remote

	// remoteReader is one table of a plan.
	remoteReader struct {
		remote
		index int
	}
)

func (q remoteQuestions) Ask(ctx context.Context, r core.Request) (core.Plan, error) {
	return q.plan(ctx, r, true)
}

func (plan remote) prepare(ctx context.Context) (core.Sampler, error) {
	reply, err := plan.rpc.Prepare(ctx, &pb.PrepareRequest{Plan: plan.id})
	if err := failure(reply.GetRefusal(), err); err != nil {
		return core.Sampler{}, err
	}
	start := func(ctx context.Context, seed core.Seed, chain int) (core.Path, error) {
		started, err := plan.rpc.Start(ctx, &pb.StartRequest{Plan: reply.Id, Seed: encodeSeed(seed), Chain: uint32(chain)})
		return remotePath{plan.rpc, started.GetId()}, err
	}
	return core.Sampler{Start: start, Effective: reply.Effective, Evidence: decodeEvidence(reply.Evidence), Notes: reply.Notes, Warnings: reply.Warnings}, nil
}

func (p remotePath) Draw(ctx context.Context, thin, count int) (thetas [][]float64, err error) {
	keep := func(theta []float64) { thetas = append(thetas, theta) }
	_, err = p.Follow(ctx, nil, reading.Block{Stretch: reading.Stretch{Thin: thin}, Count: count, Keep: keep})
	return thetas, err
}

// Follow implements [reading.Remote].
func (p remotePath) Follow(ctx context.Context, tables []core.Table, b reading.Block) (bool, error) {
	request := &pb.FollowRequest{Path: p.id, Thin: uint64(b.Thin), Count: uint64(b.Count), Keep: b.Keep != nil, Seed: encodeSeed(b.Seed), After: uint64(b.After)}
	for _, t := range tables {
		reader, ok := t.Reader.(remoteReader)
		if !ok {
			return false, nil
		}
		request.Tables = append(request.Tables, reader.table())
	}
	reply, err := p.rpc.Follow(ctx, request, large)
	if err := receiveReadings(b.Values, reply, err); err != nil || b.Keep == nil {
		return true, err
	}
	thetas, err := decodeThetas(reply.Thetas, b.Count)
	for _, theta := range thetas {
		b.Keep(theta)
	}
	return true, err
}

func (r remoteReader) table() *pb.TableOf { return &pb.TableOf{Plan: r.id, Index: uint32(r.index)} }

func (r remoteReader) Read(ctx context.Context, draws []core.Draw, dst []float64) error {
	request, size := &pb.ReadRequest{Table: r.table()}, 0
	for _, draw := range draws {
		size += len(draw.Theta)
	}
	request.Thetas = &pb.Thetas{Values: make([]float64, 0, size)}
	for _, draw := range draws {
		addTheta(request.Thetas, draw.Theta)
		request.Seeds = append(request.Seeds, encodeSeed(draw.Seed))
	}
	reply, err := r.rpc.Read(ctx, request, large)
	return receiveReadings(dst, reply, err)
}

func receiveReadings(dst []float64, reply *pb.Readings, err error) error {
	return receive(dst, &pb.Values{Values: reply.GetValues()}, failure(reply.GetRefusal(), err))
}

func addTheta(thetas *pb.Thetas, theta []float64) {
	thetas.Values, thetas.Lengths = append(thetas.Values, theta...), append(thetas.Lengths, uint64(len(theta)))
}

// decodeThetas returns the draws, of which there must be so many.
func decodeThetas(encoded *pb.Thetas, count int) (thetas [][]float64, err error) {
	values := encoded.GetValues()
	for _, length := range encoded.GetLengths() {
		if length <= uint64(len(values)) {
			thetas, values = append(thetas, values[:length]), values[length:]
		}
	}
	if len(thetas) != count || len(values) > 0 {
		return nil, errors.New("the draws of θ do not have the number or the lengths that they should")
	}
	return thetas, nil
}

// followed is a path that the plugin holds, with the buffers for reading it.
type followed struct {
	path   core.Path
	reader reading.Reader
}

func (s *server) Prepare(ctx context.Context, request *pb.PrepareRequest) (*pb.SamplerReply, error) {
	plan, err := lookup[core.Plan](&s.held, request.Plan)
	if err != nil || plan.Prepare == nil {
		return nil, cmp.Or(err, errNotOffered)
	}
	sampler, err := plan.Prepare(ctx)
	refusal, err := refusalOf(err)
	return &pb.SamplerReply{
		Refusal: refusal, Id: s.held.add(request.Plan, sampler),
		Effective: sampler.Effective, Evidence: encodeEvidence(sampler.Evidence), Notes: sampler.Notes, Warnings: sampler.Warnings,
	}, err
}

func (s *server) table(of *pb.TableOf) (core.Table, error) {
	plan, err := lookup[core.Plan](&s.held, of.GetPlan())
	if err != nil || int(of.GetIndex()) >= len(plan.Tables) {
		return core.Table{}, cmp.Or(err, errNotOffered)
	}
	t := plan.Tables[of.GetIndex()]
	if t.Reader == nil {
		return t, fmt.Errorf("table %s is sampled, and has no reader", t.Name)
	}
	return t, nil
}

func (s *server) Follow(ctx context.Context, request *pb.FollowRequest) (*pb.Readings, error) {
	f, err := lookup[*followed](&s.held, request.Path)
	if err != nil {
		return nil, err
	}
	f.reader.Tables = make([]core.Table, len(request.Tables))
	for i, of := range request.Tables {
		if f.reader.Tables[i], err = s.table(of); err != nil {
			return nil, err
		}
	}
	reply := &pb.Readings{Values: make([]float64, int(request.Count)*f.reader.Width()), Thetas: new(pb.Thetas)}
	block := reading.Block{Count: int(request.Count), Values: reply.Values}
	block.Stretch = reading.Stretch{Seed: decodeSeed(request.Seed), After: int(request.After), Thin: int(request.Thin)}
	if request.Keep {
		block.Keep = func(theta []float64) { addTheta(reply.Thetas, theta) }
	}
	reply.Refusal, err = refusalOf(f.reader.Follow(ctx, f.path, block))
	return reply, err
}

func (s *server) Read(ctx context.Context, request *pb.ReadRequest) (*pb.Readings, error) {
	t, err := s.table(request.Table)
	if err != nil {
		return nil, err
	}
	thetas, err := decodeThetas(request.Thetas, len(request.Seeds))
	if err != nil {
		return nil, err
	}
	draws := make([]core.Draw, len(thetas))
	for i, theta := range thetas {
		draws[i] = core.Draw{Theta: theta, Seed: decodeSeed(request.Seeds[i])}
	}
	reply := &pb.Readings{Values: make([]float64, len(draws)*t.Width())}
	reply.Refusal, err = refusalOf(t.Reader.Read(ctx, draws, reply.Values))
	return reply, err
}
