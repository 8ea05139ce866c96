package equation

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// addRules compiles the option where, and notes the parameters that it keeps positive.
func (m *model) addRules(options core.Options) error {
	text := options.Texts["where"]
	if text == "" {
		return nil
	}
	list, source, err := formula.ParseList("--set where", text)
	if err != nil {
		return err
	}
	m.source = source
	for _, e := range list {
		n, err := m.number(e)
		if err != nil {
			return err
		}
		op, args := e.Operation()
		if !slices.Contains([]string{"<", "<=", ">", ">=", "&", "|"}, op) || m.ByRow(n) {
			return source.RefuseAt(e, "write each rule as an inequality among the parameters, as in k > 0; to fix one, use --set known")
		}
		if m.rules, m.ruled = append(m.rules, n), m.ruled|m.Uses(n); op[0] == '<' {
			args = []*formula.Expr{args[1], args[0]}
		}
		if least, is := args[1].Number(); is && least >= 0 && op != "&" && op != "|" && slices.Contains(m.parameters, args[0].String()) {
			m.positive[slices.Index(m.parameters, args[0].String())] = true
		}
	}
	return nil
}

// allows reports whether the parameters of a machine keep the rules.
func (m *model) allows(machine *tape.Machine) bool {
	return !slices.ContainsFunc(m.rules, func(rule tape.Node) bool { return machine.Value(rule)[0] != 1 })
}
