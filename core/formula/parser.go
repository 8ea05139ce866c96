package formula

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
)

const (
	// deepest is how far a user may nest brackets. Writing an expression out adds two for each of its
	// comparisons, so one that was learnt may go further.
	deepest, deepestLearnt = 100, 100_000

	// mostRepeated bounds the parts that chained comparisons use twice. A chain in the middle of another doubles them.
	mostRepeated = 10_000
)

// parser is a Pratt parser. After a fault it sees only the end, so that no step needs to test for one.
type parser struct {
	text  string
	next  int // the byte after the token
	token Expr
	depth int
	fault *fault

	repeated int  // parts so far, as mostRepeated counts them
	learnt   bool // the text is from [Frame.Learn]

	// arithmetic says that : and | are not those of a formula. They never are within a function.
	arithmetic bool

	// rowwise says that there are no whole columns, of which to take the greatest.
	rowwise bool
}

var patterns = []struct {
	kind kind
	*regexp.Regexp
}{
	{number, regexp.MustCompile(`^(\d+(_\d+)*\.?\d*|\.\d+)([eE][-+]?\d+)?`)},
	{name, regexp.MustCompile("^(`[^`]+`|[\\pL_][\\pL\\pM\\pN._]*|\\.[\\pL\\pM\\pN._]+)")},
	{quoted, regexp.MustCompile(`^("[^"]*"|'[^']*')`)},
	{dot, regexp.MustCompile(`^\.`)},
	{operator, regexp.MustCompile(`^(\|\||&&|\*\*|[<>=!]=|[-+*/:^|&<>~(),=?!;\[\]])`)},
}

func (p *parser) fail(at int, message string) {
	if p.fault == nil {
		p.fault = &fault{at, message}
	}
	p.token, p.next = Expr{kind: end, at: len(p.text)}, len(p.text)
}

func (p *parser) advance() {
	rest := strings.TrimLeftFunc(p.text[p.next:], unicode.IsSpace)
	p.token = Expr{kind: end, at: len(p.text) - len(rest)}
	for _, pattern := range patterns {
		if text := pattern.FindString(rest); text != "" {
			if p.next = p.token.at + len(text); pattern.kind == quoted || text[0] == '`' {
				text, p.token.marked = text[1:len(text)-1], true
			} else if text == "**" {
				text = "^"
			}
			p.token.kind, p.token.text = pattern.kind, text
			return
		}
	}
	if rest != "" && strings.ContainsRune("`\"'", rune(rest[0])) {
		p.fail(p.token.at, "this quote is not closed")
	} else if rest != "" {
		p.fail(p.token.at, "this character has no meaning here; if it is part of a name, put that in backquotes")
	}
}

// finish refuses anything that is left.
func (p *parser) finish() {
	if p.token.kind != end {
		p.fail(p.token.at, "an operator such as + is missing before this. A name with spaces goes in backquotes")
	}
}

func (p *parser) expect(symbol, remedy string) {
	if !p.token.is(symbol) {
		p.fail(p.token.at, "a "+symbol+" is missing; "+remedy)
	}
	p.advance()
}

// powers says how tightly each operator binds, as in R.
var powers = map[string]int{
	"?": 1, "|": 2, "||": 2, "&": 3, "<": 5, "<=": 5, ">": 5, ">=": 5, "==": 5, "!=": 5, "in": 5, "+": 6, "-": 6, "*": 7, "/": 7, ":": 8, "^": 10,
}

const notPower, signPower = 4, 9

// infix returns the operator that the token is, if it comes after an operand, and its power.
func (p *parser) infix() (string, int) {
	symbol := p.token.text
	switch isWord := p.token.kind == name && !p.token.marked && p.arithmetic; {
	case p.token.kind != operator && !isWord, symbol == ":" && p.arithmetic, symbol == "?" && !p.arithmetic:
		return "", 0
	case p.arithmetic:
		symbol = cmp.Or(map[string]string{"and": "&", "&&": "&", "or": "|", "||": "|"}[symbol], symbol)
	}
	return symbol, powers[symbol]
}

// expression reads on while the operators bind more tightly than a power.
func (p *parser) expression(power int) *Expr {
	defer func() { p.depth-- }()
	if p.depth++; p.depth > deepest && !p.learnt || p.depth > deepestLearnt {
		p.fail(p.token.at, "the brackets are nested over 100 deep; name some parts, or simplify it")
	}
	left := p.operand()
	var compared *Expr // the right side of a comparison that has just been read
	for symbol, own := p.infix(); own > power; symbol, own = p.infix() {
		node := &Expr{kind: operator, text: symbol, at: p.token.at}
		switch p.advance(); symbol {
		case "?":
			node.args = []*Expr{left, p.expression(0)}
			p.expect(":", "write a choice as CONDITION ? A : B")
			node.args = append(node.args, p.expression(0))
		case "in":
			node = p.membership(left, node.at)
		case "^": // it binds to the right
			node.args = []*Expr{left, p.expression(own - 1)}
		default:
			node.args = []*Expr{left, p.expression(own)}
		}
		if before := compared; !strings.ContainsAny(symbol, "<>") {
			compared = nil
		} else if compared = node.args[1]; before != nil { // as in a < x < b
			node.args[0] = p.again(before)
			node = &Expr{kind: operator, text: "&", at: node.at, args: []*Expr{left, node}}
		}
		left = node
	}
	return left
}

// again returns the middle of a chain of comparisons, for its second use.
func (p *parser) again(middle *Expr) *Expr {
	if p.fault == nil {
		p.repeated += middle.size()
	}
	if p.repeated > mostRepeated {
		p.fail(middle.at, "comparisons such as a < x < b are nested too deeply in each other's middles; name the inner ones, or simplify it")
	}
	return &Expr{kind: operator, text: Again, at: middle.at, args: []*Expr{middle}}
}

// membership reads the list of x in [a, b], as x == a | x == b.
func (p *parser) membership(x *Expr, at int) *Expr {
	p.expect("[", `write a list as in x in ["a", "b"]`)
	anyOf := &Expr{kind: operator, text: "==", at: at, args: []*Expr{x, p.expression(0)}}
	for p.token.is(",") && p.fault == nil {
		p.advance()
		anyOf = &Expr{kind: operator, text: "|", at: at, args: []*Expr{anyOf, {kind: operator, text: "==", at: at, args: []*Expr{x, p.expression(0)}}}}
	}
	if p.expect("]", "close the list"); x.args != nil {
		p.fail(x.at, "only a name may come before in")
	}
	return anyOf
}

func (p *parser) operand() *Expr {
	node := p.token
	p.advance()
	isNot := node.is("!") || node.kind == name && !node.marked && node.text == "not" && p.token.kind != end && (p.token.kind != operator || p.token.is("("))
	switch {
	case node.is("("):
		node.args = []*Expr{p.expression(0)}
		p.expect(")", "close the bracket")
	case node.is("-"), node.is("+"):
		node.args = []*Expr{p.expression(signPower)}
	case isNot && p.arithmetic:
		node = Expr{kind: operator, text: "==", at: node.at, args: []*Expr{p.expression(notPower), {kind: number, text: "0", at: node.at}}}
	case node.kind == operator || node.kind == end || node.kind == dot && p.arithmetic:
		p.fail(node.at, "a name or a number is missing here")
	case node.kind == name && p.token.is("("):
		p.arguments(&node)
	}
	return &node
}

func (p *parser) arguments(node *Expr) {
	node.kind = call
	defer func(was bool) { p.arithmetic = was }(p.arithmetic)
	p.arithmetic = true
	for more := true; more; more = p.token.is(",") {
		p.advance()
		key, arg := "", p.expression(0)
		if arg.kind == name && p.token.is("=") {
			p.advance()
			key, arg = arg.text, p.expression(0)
			if word, isShort := map[string]string{"T": "TRUE", "F": "FALSE"}[arg.text]; isShort && key == "raw" { // and no column
				arg.text = word
			}
		}
		if key != "na.rm" || node.args == nil { // no value is missing by the time that it is used
			node.keys, node.args = append(node.keys, key), append(node.args, arg)
		}
	}
	p.expect(")", "close the bracket of "+node.text)
	if _, isBinary := operators[node.text]; isBinary && p.rowwise && len(node.args) == 1 {
		p.fail(node.at, node.text+" takes two or more values here, as in "+node.text+"(x, 0); for that of a whole column, write the number")
	}
}
