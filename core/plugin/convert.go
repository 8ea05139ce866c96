package plugin

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin/internal/pb"
)

// each maps a slice, and keeps an empty one nil.
func each[From, To any](from []From, f func(From) To) []To {
	if len(from) == 0 {
		return nil
	}
	to := make([]To, len(from))
	for i, x := range from {
		to[i] = f(x)
	}
	return to
}

func convert[To, From int | uint32](from []From) []To {
	return each(from, func(x From) To { return To(x) })
}

func encodeColumn(c core.Column) *pb.Column {
	return &pb.Column{
		Name: c.Name, Numbers: c.Numbers, Texts: c.Texts, Role: c.Role, Levels: c.Levels,
		Kind: uint32(c.Kind), Heading: c.Heading, Range: encodeRange(c.Range),
	}
}

func decodeColumn(c *pb.Column) core.Column {
	return core.Column{
		Name: c.GetName(), Numbers: c.GetNumbers(), Texts: c.GetTexts(), Role: c.GetRole(), Levels: c.GetLevels(),
		Kind: core.ColumnKind(c.GetKind()), Heading: c.GetHeading(), Range: decodeRange(c.GetRange()),
	}
}

func encodeRange(r core.Range) *pb.Range { return &pb.Range{Least: r[0], Greatest: r[1]} }
func decodeRange(r *pb.Range) core.Range { return core.Range{r.GetLeast(), r.GetGreatest()} }

func encodeDescription(d core.Description) *pb.Description {
	role := func(r core.Role) *pb.Role {
		decoys := each(r.Decoys, func(d core.Decoy) *pb.Decoy { return &pb.Decoy{Words: d.Words, Beside: d.Beside, Advice: d.Advice} })
		return &pb.Role{Name: r.Name, Help: r.Help, Kind: pb.Kind(r.Kind), Optional: r.Optional, Synonyms: r.Synonyms, Cues: r.Cues, Decoys: decoys}
	}
	option := func(o core.Option) *pb.Option {
		return &pb.Option{Name: o.Name, Help: o.Help, Kind: pb.Kind(o.Kind), Choices: o.Choices, Default: o.Default, Labels: o.Labels, Formula: o.Formula, Equation: o.Equation}
	}
	return &pb.Description{
		Name: d.Name, Version: d.Version, Summary: d.Summary, Details: d.Details, Citation: d.Citation, Ordered: d.Ordered, Axes: d.Axes,
		Layouts:        each(d.Layouts, func(l core.Layout) *pb.Layout { return &pb.Layout{Roles: each(l, role)} }),
		Options:        each(d.Options, option),
		ExampleNote:    d.Example.Note,
		ExampleCsv:     d.Example.CSV,
		ExampleOptions: d.Example.Options,
		ExampleInputs:  d.Example.Inputs,
		ExampleTruth:   d.Example.Truth,
		Inputs:         each(d.Inputs, role),
	}
}

func decodeDescription(d *pb.Description) core.Description {
	role := func(r *pb.Role) core.Role {
		decoys := each(r.Decoys, func(d *pb.Decoy) core.Decoy { return core.Decoy{Words: d.Words, Beside: d.Beside, Advice: d.Advice} })
		return core.Role{Name: r.Name, Help: r.Help, Kind: core.Kind(r.Kind), Optional: r.Optional, Synonyms: r.Synonyms, Cues: r.Cues, Decoys: decoys}
	}
	option := func(o *pb.Option) core.Option {
		return core.Option{Name: o.Name, Help: o.Help, Kind: core.Kind(o.Kind), Choices: o.Choices, Default: o.Default, Labels: o.Labels, Formula: o.Formula, Equation: o.Equation}
	}
	return core.Description{
		Name: d.Name, Version: d.Version, Summary: d.Summary, Details: d.Details, Citation: d.Citation, Ordered: d.Ordered, Axes: d.Axes,
		Layouts: each(d.Layouts, func(l *pb.Layout) core.Layout { return each(l.Roles, role) }),
		Options: each(d.Options, option),
		Example: core.Example{Note: d.ExampleNote, CSV: d.ExampleCsv, Options: d.ExampleOptions, Truth: d.ExampleTruth, Inputs: d.ExampleInputs},
		Inputs:  each(d.Inputs, role),
	}
}

func encodeCounts(c *core.Counts) *pb.Counts {
	if c == nil {
		return nil
	}
	return &pb.Counts{
		Parameter: c.Parameter, Min: c.Min, Max: c.Max,
		X: c.X, Freq: c.Freq, Raw: c.Raw, Pooled: c.Pooled, Common: c.Common,
	}
}

func decodeCounts(c *pb.Counts, monotone core.Monotone) *core.Counts {
	if c == nil {
		return nil
	}
	return &core.Counts{
		Parameter: c.Parameter, Min: c.Min, Max: c.Max,
		X: c.X, Freq: c.Freq, Raw: c.Raw, Pooled: c.Pooled, Common: c.Common,
		Monotone: monotone,
	}
}

func encodeTable(t core.Table) *pb.Table {
	return &pb.Table{
		Name: t.Name, Title: t.Title, Key: encodeColumn(t.Key), KeyLabel: t.Axes[0], ValueLabel: t.Axes[1],
		PerRow: t.PerRow, Curve: t.Curve, Whole: t.Whole, Probability: t.Probability, Shape: pb.Shape(t.Shape), Known: each(t.Known, encodeColumn),
		Guard: &pb.Guard{
			Coarse: t.Guard.Coarse, Lower: t.Guard.Lower, Upper: t.Guard.Upper, Points: t.Guard.Points, Rays: t.Guard.Rays, Assumes: t.Guard.Assumes,
		},
		Diagnosed: t.Diagnosed, Ratios: each(t.Ratios, func(r core.Ratio) *pb.Ratio { return &pb.Ratio{Name: r.Name, Of: r.Of, Inverse: r.Inverse} }),
		Row: t.Row, Tested: t.Tested, Paper: t.Paper, Kind: uint32(t.Kind), Aside: t.Aside, Range: encodeRange(t.Range),
		Landmarks: &pb.Landmarks{Origin: t.Landmarks.Origin, Shape: t.Landmarks.Shape, Scale: t.Landmarks.Scale, Median: t.Landmarks.Median},
		Alarms:    each(t.Alarms, func(a core.Alarm) *pb.Alarm { return &pb.Alarm{Of: a.Of, Warning: a.Warning, Below: a.Below} }),
	}
}

func decodeTable(t *pb.Table) core.Table {
	return core.Table{
		Name: t.Name, Title: t.Title, Key: decodeColumn(t.Key), Axes: [2]string{t.KeyLabel, t.ValueLabel},
		PerRow: t.PerRow, Curve: t.Curve, Whole: t.Whole, Probability: t.Probability, Shape: core.Shape(t.Shape), Known: each(t.Known, decodeColumn),
		Guard: core.Guard{
			Coarse: t.Guard.GetCoarse(), Lower: t.Guard.GetLower(), Upper: t.Guard.GetUpper(),
			Points: t.Guard.GetPoints(), Rays: t.Guard.GetRays(), Assumes: t.Guard.GetAssumes(),
		},
		Diagnosed: t.Diagnosed, Ratios: each(t.Ratios, func(r *pb.Ratio) core.Ratio { return core.Ratio{Name: r.Name, Of: r.Of, Inverse: r.Inverse} }),
		Row: t.Row, Tested: t.Tested, Paper: t.Paper, Kind: core.TableKind(t.Kind), Aside: t.Aside, Range: decodeRange(t.Range),
		Landmarks: core.Landmarks{Origin: t.Landmarks.GetOrigin(), Shape: t.Landmarks.GetShape(), Scale: t.Landmarks.GetScale(), Median: t.Landmarks.GetMedian()},
		Alarms:    each(t.Alarms, func(a *pb.Alarm) core.Alarm { return core.Alarm{Of: a.Of, Warning: a.Warning, Below: a.Below} }),
	}
}

func encodeOptions(o core.Options) *pb.Options {
	return &pb.Options{Numbers: o.Numbers, Texts: o.Texts}
}
func decodeOptions(o *pb.Options) core.Options {
	return core.Options{Numbers: o.GetNumbers(), Texts: o.GetTexts()}
}

func encodeSeed(s core.Seed) *pb.Seed { return &pb.Seed{High: s[0], Low: s[1]} }
func decodeSeed(s *pb.Seed) core.Seed { return core.Seed{s.GetHigh(), s.GetLow()} }

func encodeRequest(problem uint64, r core.Request) *pb.PlanRequest {
	return &pb.PlanRequest{
		Problem: problem, Level: r.Level, At: r.At, Quantiles: r.Quantiles, Units: r.Units, Predict: r.Predict,
		Method: r.Method, Options: encodeOptions(r.Options), Ess: r.ESS, Seed: encodeSeed(r.Seed),
		OneSided: r.OneSided, Evidence: r.Evidence, Threads: uint32(r.Threads), Edition: uint32(r.Edition), Whole: r.Whole, Scores: r.Scores,
	}
}

func decodeRequest(r *pb.PlanRequest) core.Request {
	return core.Request{
		Level: r.Level, At: r.At, Quantiles: r.Quantiles, Units: r.Units, Predict: r.Predict,
		Method: r.Method, Options: decodeOptions(r.Options), ESS: r.Ess, Seed: decodeSeed(r.Seed),
		OneSided: r.OneSided, Evidence: r.Evidence, Threads: int(r.Threads), Edition: core.Edition(r.Edition), Whole: r.Whole, Scores: r.Scores,
	}
}

// functions returns a density's functions by their names in the protocol.
func functions(d *core.Density) map[string]*core.Function {
	return map[string]*core.Function{
		"evaluate": &d.Evaluate, "gradient": &d.Gradient, "quantile": &d.Quantile,
		"cdf": &d.CDF, "log_pdf": &d.LogPDF, "inverse": &d.Inverse, "update": &d.Update,
	}
}

func encodeDensity(d *core.Density) *pb.Density {
	if d == nil {
		return nil
	}
	encoded := &pb.Density{
		Names: d.Names, Width: uint32(d.Width), Title: d.Title, Dim: uint32(d.Dim), Starts: d.Starts,
		Y: d.Y, Freq: d.Freq, Identical: d.Identical, New: uint32(d.New), Censored: uint32(d.Censored), HasJacobian: d.HasJacobian, Complete: d.Complete,
	}
	for name, f := range functions(d) {
		if *f != nil {
			encoded.Functions = append(encoded.Functions, name)
		}
	}
	return encoded
}

func decodeDensity(d *pb.Density, function func(name string) core.Function) *core.Density {
	if d == nil {
		return nil
	}
	decoded := &core.Density{
		Names: d.Names, Width: int(d.Width), Title: d.Title, Dim: int(d.Dim), Starts: d.Starts,
		Y: d.Y, Freq: d.Freq, Identical: d.Identical, New: int(d.New), Censored: int(d.Censored), HasJacobian: d.HasJacobian, Complete: d.Complete,
	}
	for name, f := range functions(decoded) {
		if slices.Contains(d.Functions, name) {
			*f = function(name)
		}
	}
	return decoded
}

func encodeEvidence(e *core.Evidence) *pb.Evidence {
	if e == nil {
		return nil
	}
	return &pb.Evidence{Log: e.Log, Error: e.Error, Exact: e.Exact, Centre: e.Centre, Spread: e.Spread}
}

func decodeEvidence(e *pb.Evidence) *core.Evidence {
	if e == nil {
		return nil
	}
	return &core.Evidence{Log: e.Log, Error: e.Error, Exact: e.Exact, Centre: e.Centre, Spread: e.Spread}
}
