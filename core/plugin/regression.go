package plugin

import (
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin/internal/pb"
)

func encodeRegression(r *core.Regression) *pb.Regression {
	if r == nil {
		return nil
	}
	variable := func(v core.Variable) *pb.Variable {
		return &pb.Variable{Name: v.Name, Expression: v.Expression, Levels: v.Levels}
	}
	part := func(p core.Part) *pb.Part { return &pb.Part{Variable: uint32(p.Variable), Level: uint32(p.Level)} }
	product := func(p core.Product) *pb.Product { return &pb.Product{Name: p.Name, Parts: each(p.Parts, part)} }
	s := r.Schema
	return &pb.Regression{
		Response: variable(s.Response), Of: s.Of, Variables: each(s.Variables, variable), Intercept: s.Intercept, Offsets: each(s.Offsets, variable),
		Terms:        each(s.Terms, func(t core.Term) *pb.Term { return &pb.Term{Name: t.Name, Columns: each(t.Columns, product)} }),
		Coefficients: r.Coefficients, Link: r.Link,
	}
}

func decodeRegression(r *pb.Regression) *core.Regression {
	if r == nil {
		return nil
	}
	variable := func(v *pb.Variable) core.Variable {
		return core.Variable{Name: v.GetName(), Expression: v.GetExpression(), Levels: v.GetLevels()}
	}
	part := func(p *pb.Part) core.Part { return core.Part{Variable: int(p.Variable), Level: int(p.Level)} }
	product := func(p *pb.Product) core.Product { return core.Product{Name: p.Name, Parts: each(p.Parts, part)} }
	return &core.Regression{Coefficients: r.Coefficients, Link: r.Link, Schema: core.Schema{
		Response: variable(r.Response), Of: r.Of, Variables: each(r.Variables, variable), Intercept: r.Intercept, Offsets: each(r.Offsets, variable),
		Terms: each(r.Terms, func(t *pb.Term) core.Term { return core.Term{Name: t.Name, Columns: each(t.Columns, product)} }),
	}}
}
