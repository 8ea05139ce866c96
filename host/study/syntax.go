package study

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/fidhost/fidhost/host"
)

// file is the YAML. What it gives of a scenario is the default of each.
type file struct {
	Title      string
	Replicates decimal[int]
	Seed       decimal[uint64]
	scenario   `yaml:",inline"`
	Scenarios  []scenario
	Published  publishedText
}

type scenario struct {
	Name, Model string
	N           list[int]
	Inputs      formulas
	Fit         fit
	Targets     []targetText
}

type fit struct {
	Compare    []string // models, in place of the one that made the data
	Set        map[string]string
	By, Method string
	Derive     list[string]
	Level, ESS decimal[float64]
	Side       host.Side
	Draws      decimal[int]
	Chains     decimal[int]
	Warmup     *decimal[int]
}

// list also takes a single value.
type list[T any] []T

func (l *list[T]) UnmarshalYAML(node *yaml.Node) error {
	items := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode {
		items = node.Content
	}
	*l = make([]T, len(items))
	for i, item := range items {
		var d decimal[T]
		if err := item.Decode(&d); err != nil {
			return err
		}
		(*l)[i] = d.value
	}
	return nil
}

// decimal reads 010 as ten, where YAML would take it for octal. As text it stays 010.
type decimal[T any] struct{ value T }

var leadingZeros = regexp.MustCompile(`^([-+]?)0+(\d+)$`)

func (d *decimal[T]) UnmarshalYAML(node *yaml.Node) error {
	plain := *node
	if _, isText := any(d.value).(string); !isText && leadingZeros.MatchString(node.Value) && node.Style == 0 {
		plain.Tag, plain.Value = "!!int", leadingZeros.ReplaceAllString(node.Value, "$1$2")
	}
	return plain.Decode(&d.value)
}

// formulas is a mapping in its own order, as NAME=FORMULA.
type formulas []string

func (f *formulas) UnmarshalYAML(node *yaml.Node) error {
	var values map[string]string // refuses what is no mapping, and a name that comes twice
	if err := node.Decode(&values); err != nil {
		return err
	}
	for pair := range slices.Chunk(node.Content, 2) {
		*f = append(*f, pair[0].Value+"="+values[pair[0].Value])
	}
	return nil
}

// over fills in what a scenario leaves out. The file's inputs come after the scenario's own,
// so they can use those.
func (s scenario) over(base scenario) scenario {
	if s.N == nil {
		s.N = base.N
	}
	if s.Targets == nil {
		s.Targets = base.Targets
	}
	own := slices.Clone(s.Inputs)
	for _, text := range base.Inputs {
		name, _, _ := strings.Cut(text, "=")
		if !slices.ContainsFunc(own, func(other string) bool { return strings.HasPrefix(other, name+"=") }) {
			s.Inputs = append(s.Inputs, text)
		}
	}
	a, b, set := s.Fit, base.Fit, map[string]string{}
	maps.Copy(set, b.Set)
	maps.Copy(set, a.Set)
	if a.Compare == nil {
		a.Compare = b.Compare
	}
	s.Fit = fit{
		Compare: a.Compare,
		Set:     set, By: cmp.Or(a.By, b.By), Method: cmp.Or(a.Method, b.Method), Derive: slices.Concat(b.Derive, a.Derive),
		Level: cmp.Or(a.Level, b.Level), ESS: cmp.Or(a.ESS, b.ESS), Side: cmp.Or(a.Side, b.Side),
		Draws: cmp.Or(a.Draws, b.Draws), Chains: cmp.Or(a.Chains, b.Chains), Warmup: cmp.Or(a.Warmup, b.Warmup),
	}
	return s
}

func (f fit) settings() host.Settings {
	s := host.Defaults()
	s.Options, s.By, s.Method, s.Derive, s.ESS, s.Draws, s.Threads = f.Set, f.By, f.Method, f.Derive, f.ESS.value, f.Draws.value, 1
	s.Level, s.Side, s.Chains = cmp.Or(f.Level.value, s.Level), cmp.Or(f.Side, s.Side), cmp.Or(f.Chains.value, s.Chains)
	if f.Warmup != nil {
		s.Warmup = f.Warmup.value
	}
	return s
}
