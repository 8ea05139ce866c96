package formula

import (
	"regexp"
	"strings"
	"unicode"
)

// parser is a Pratt parser. After a fault it sees only the end, so that no step needs to test for one.
type parser struct {
	text  string
	next  int // the byte after the token
	token Expr
	depth int
	fault *fault
}

var patterns = []struct {
	kind kind
	*regexp.Regexp
}{
	{number, regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)},
	{name, regexp.MustCompile("^(`[^`]+`|[\\pL_][\\pL\\pM\\pN._]*|\\.[\\pL\\pM\\pN._]+)")},
	{quoted, regexp.MustCompile(`^("[^"]*"|'[^']*')`)},
	{dot, regexp.MustCompile(`^\.`)},
	{operator, regexp.MustCompile(`^(\|\||\*\*|[<>=!]=|[-+*/:^|&<>~(),=])`)},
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
				text = text[1 : len(text)-1]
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

func (p *parser) expect(symbol, remedy string) {
	if !p.token.is(symbol) {
		p.fail(p.token.at, "a "+symbol+" is missing; "+remedy)
	}
	p.advance()
}

// powers says how tightly each operator binds, as in R.
var powers = map[string]int{"|": 1, "||": 1, "&": 2, "<": 3, "<=": 3, ">": 3, ">=": 3, "==": 3, "!=": 3, "+": 4, "-": 4, "*": 5, "/": 5, ":": 6, "^": 8}

const signPower = 7

// expression reads on while the operators bind more tightly than a power.
func (p *parser) expression(power int) *Expr {
	const deepest = 100
	defer func() { p.depth-- }()
	if p.depth++; p.depth > deepest {
		p.fail(p.token.at, "the brackets are nested too deeply")
	}
	left := p.operand()
	for p.token.kind == operator && powers[p.token.text] > power {
		node, own := p.token, powers[p.token.text]
		if p.advance(); node.text == "^" { // it binds to the right
			own--
		}
		node.args = []*Expr{left, p.expression(own)}
		left = &node
	}
	return left
}

func (p *parser) operand() *Expr {
	node := p.token
	switch p.advance(); {
	case node.is("("):
		node.args = []*Expr{p.expression(0)}
		p.expect(")", "close the bracket")
	case node.is("-"), node.is("+"):
		node.args = []*Expr{p.expression(signPower)}
	case node.kind == operator || node.kind == end:
		p.fail(node.at, "a name or a number is missing here")
	case node.kind == name && p.token.is("("):
		p.arguments(&node)
	}
	return &node
}

func (p *parser) arguments(node *Expr) {
	node.kind = call
	for more := true; more; more = p.token.is(",") {
		p.advance()
		key, arg := "", p.expression(0)
		if arg.kind == name && p.token.is("=") {
			p.advance()
			key, arg = arg.text, p.expression(0)
		}
		node.keys, node.args = append(node.keys, key), append(node.args, arg)
	}
	p.expect(")", "close the bracket of "+node.text)
}
