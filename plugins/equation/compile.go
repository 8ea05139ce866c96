package equation

import (
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// The variables of a tape that are not parameters, which are numbered from 0.
const (
	mostParameters = 40
	noiseVariable  = 62
	valueVariable  = 63 // the response
)

// compiler puts expressions on a tape.
type compiler struct {
	*tape.Tape
	*formula.Equation
	source formula.Source // of what is being compiled

	parameters []string
	columns    []core.Column
	known      map[string]float64
	labels     []string // the texts that are compared, whose places stand for them
	defined    map[string]tape.Node
	law        noise

	notes, warnings []string // of the values that were assumed
}

func parse(options core.Options) (*formula.Equation, error) {
	text, given := options.Texts["equation"]
	if !given {
		return nil, core.Refuse("give the model, as in --set 'equation=y = a + b*x + sd*normal'")
	}
	return formula.ParseEquation(text)
}

func newCompiler(columns []core.Column, options core.Options) (c *compiler, err error) {
	c = &compiler{Tape: new(tape.Tape), defined: map[string]tape.Node{}}
	if c.Equation, err = parse(options); err != nil {
		return nil, err
	}
	if c.known, err = assignments("known", options); err != nil {
		return nil, err
	}
	c.source = c.Source
	if err := c.assume(columns, options); err != nil {
		return nil, err
	}
	for _, e := range c.Names {
		name, _ := e.Name()
		_, isKnown := c.known[name]
		if j := slices.IndexFunc(columns, func(column core.Column) bool { return column.Name == name }); j >= 0 && !isKnown {
			c.columns = append(c.columns, columns[j])
		} else if !isKnown {
			c.parameters = append(c.parameters, name)
		}
	}
	for name := range c.known {
		if !slices.ContainsFunc(c.Names, func(e *formula.Expr) bool { return e.String() == name }) && c.Noise.String() != "t("+name+")" {
			return nil, core.Refuse("--set known: the equation has no name %s", name)
		}
	}
	if len(c.parameters) > mostParameters {
		return nil, core.Refuse("the equation has %d parameters, and may have %d; for many linear terms use --model linreg", len(c.parameters), mostParameters)
	}
	return c, c.chooseLaw()
}

// assignments reads an option such as K=0.1,Vm=200.
func assignments(option string, options core.Options) (map[string]float64, error) {
	values := map[string]float64{}
	for item := range strings.FieldsFuncSeq(options.Texts[option], func(r rune) bool { return r == ',' }) {
		name, text, _ := strings.Cut(item, "=")
		numbers, err := constants(option, text)
		if err != nil {
			return nil, core.Refuse("--set %s: %q is not NAME=NUMBER; write it as in %[1]s=K=0.1,Vm=200", option, item)
		}
		values[strings.Trim(name, " `")] = numbers[0]
	}
	return values, nil
}

// constants reads a list of finite numbers.
func constants(option, text string) (numbers []float64, err error) {
	list, source, err := formula.ParseList("--set "+option, text)
	c := &compiler{Tape: new(tape.Tape), Equation: new(formula.Equation), source: source}
	for i := 0; i < len(list) && err == nil; i++ {
		var n tape.Node
		if n, err = c.number(list[i]); err == nil {
			x, _ := c.Tape.Value(n)
			if numbers = append(numbers, x); x-x != 0 {
				err = source.RefuseAt(list[i], "this is not a finite number")
			}
		}
	}
	return numbers, err
}

func (c *compiler) chooseLaw() error {
	if name, plain := c.Noise.Name(); plain {
		c.law = noises[name]
		return nil
	}
	_, args := c.Noise.Operation()
	n, err := c.number(args[0])
	if err != nil {
		return err
	}
	nu, fixed := c.Tape.Value(n)
	if len(args) > 1 || !fixed || !(nu >= 0.5 && nu <= 1e6) {
		return c.RefuseAt(c.Noise, "t takes one number from 0.5 to 1000000, its degrees of freedom, as in t(4); fidhost compare can choose among several")
	}
	c.law = student(nu)
	return nil
}

// number compiles what must be one.
func (c *compiler) number(e *formula.Expr) (tape.Node, error) {
	if c.textsOf(e) != nil {
		return tape.None, c.source.RefuseAt(e, `%s is text, which can only be compared, as in (group == "a")`, e)
	}
	return c.compile(e)
}

// textsOf returns the values of an expression that is text.
func (c *compiler) textsOf(e *formula.Expr) []string {
	if text, is := e.Text(); is {
		return []string{text}
	}
	if j := c.columnOf(e); j >= 0 {
		return c.columns[j].Texts
	}
	return nil
}

func (c *compiler) columnOf(e *formula.Expr) int {
	name, isName := e.Name()
	return slices.IndexFunc(c.columns, func(column core.Column) bool { return isName && column.Name == name })
}

// isNoCondition reports whether an expression is surely not true or false, as the sides of (1 + x | g) are not.
func (c *compiler) isNoCondition(e *formula.Expr) bool {
	if j := c.columnOf(e); j >= 0 {
		return c.columns[j].Texts != nil || slices.ContainsFunc(c.columns[j].Numbers, func(x float64) bool { return x != 0 && x != 1 })
	}
	name, isName := e.Name()
	return !e.IsCondition() && (!isName || c.Equation.Value(name) == nil)
}

func (c *compiler) code(label string) float64 {
	if !slices.Contains(c.labels, label) {
		c.labels = append(c.labels, label)
	}
	return float64(slices.Index(c.labels, label))
}

// numbersOf returns a column with its texts as codes. Those that the equation does not name share one.
func (c *compiler) numbersOf(column core.Column) []float64 {
	numbers := slices.Clone(column.Numbers)
	for _, text := range column.Texts {
		numbers = append(numbers, float64(slices.Index(c.labels, text)))
	}
	return numbers
}

func (c *compiler) compile(e *formula.Expr) (tape.Node, error) {
	if x, is := e.Number(); is {
		return c.Constant(x), nil
	}
	if text, is := e.Text(); is {
		return c.Constant(c.code(text)), nil
	}
	if e == c.Noise {
		return c.Variable(noiseVariable, true), nil
	}
	if name, is := e.Name(); is {
		return c.name(e, name)
	}
	op, operands := e.Operation()
	if op == "|" && slices.ContainsFunc(operands, c.isNoCondition) {
		return tape.None, c.source.RefuseAt(e, "| means or here, and joins conditions, as in (x < 1 | x > 5). An equation has no random effects; for those use --model mixed")
	}
	compile := c.number
	if (op == "==" || op == "!=") && c.textsOf(operands[0]) != nil && c.textsOf(operands[1]) != nil {
		if compile = c.compile; !slices.ContainsFunc(c.textsOf(operands[0]), func(text string) bool { return slices.Contains(c.textsOf(operands[1]), text) }) {
			return tape.None, c.source.RefuseAt(e, "no row has %s equal to %s; check the spelling", operands[0], operands[1])
		}
	}
	args := make([]tape.Node, len(operands))
	for i, operand := range operands {
		var err error
		if args[i], err = compile(operand); err != nil {
			return tape.None, err
		}
	}
	return c.apply(e, op, args)
}

func (c *compiler) apply(e *formula.Expr, op string, args []tape.Node) (tape.Node, error) {
	_, isUnary := formula.Unary(op)
	_, isBinary := formula.Binary(op)
	switch {
	case op == formula.Again:
		return args[0], nil
	case op == "?":
		return c.Choose(args[0], args[1], args[2]), nil
	case isUnary && len(args) == 1:
		return c.Call(op, args[0]), nil
	case isUnary:
		return tape.None, c.source.RefuseAt(e, "%s takes one argument", op)
	case !isBinary:
		return tape.None, c.source.RefuseAt(e, "there is no function %s; for a product write *. The functions are %s", op, formula.FunctionNames())
	}
	result := args[0]
	for _, arg := range args[1:] {
		result = c.Apply(op, result, arg)
	}
	return result, nil
}

func (c *compiler) name(e *formula.Expr, name string) (n tape.Node, err error) {
	x, isKnown := c.known[name]
	switch value := c.Equation.Value(name); {
	case e == c.Response:
		return c.Variable(valueVariable, true), nil
	case isKnown:
		return c.Constant(x), nil
	case c.columnOf(e) >= 0:
		return c.Column(c.columnOf(e)), nil
	case slices.Contains(c.parameters, name):
		return c.Variable(slices.Index(c.parameters, name), false), nil
	case value == nil:
		return tape.None, c.source.RefuseAt(e, "%s is not one of the parameters, which are: %s", name, strings.Join(c.parameters, ", "))
	}
	if _, seen := c.defined[name]; !seen {
		c.defined[name], err = c.number(c.Equation.Value(name))
	}
	return c.defined[name], err
}

// sides compiles the response's line. It returns the right side, the left as a function of the
// response, and the response as one of the left.
func (c *compiler) sides() (right, left, back tape.Node, err error) {
	if right, err = c.number(c.Right); err != nil {
		return right, left, back, err
	}
	if left, err = c.number(c.Left); err != nil {
		return right, left, back, err
	}
	if back = tape.None; c.Uses(left).Has(valueVariable) {
		back = c.Invert(left, valueVariable, c.Variable(valueVariable, true))
	}
	switch {
	case back == tape.None:
		err = c.RefuseAt(c.Left, "the left side must rise with %s, as its log or square root does; move the rest to the right", c.Response)
	case !c.Uses(right).Has(noiseVariable):
		err = c.RefuseAt(c.Noise, "the noise has no effect, since it is multiplied by 0")
	}
	return right, left, back, err
}
