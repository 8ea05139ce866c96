package formula

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/fidhost/fidhost/core"
)

// longest bounds the bytes of an expression or an equation.
const longest = 4000

// Source is the text that an expression came from, for pointing at a place in it.
type Source struct{ noun, text string }

// fault is a mistake at a byte of a source.
type fault struct {
	at      int
	message string
}

func (s Source) refusal(cause *fault) error {
	const reach = 60 // characters shown before the place
	shown := []rune(strings.NewReplacer("\n", " ", "\t", " ").Replace(s.text))
	before := utf8.RuneCountInString(s.text[:cause.at])
	first := max(before-reach, 0)
	return core.Refuse("%s, at character %d: %s\n  %s\n  %s^", s.noun, before+1, cause.message, string(shown[first:min(before+reach, len(shown))]), strings.Repeat(" ", before-first))
}

// RefuseAt returns a [core.InputError] that points at a part of the source.
func (s Source) RefuseAt(e *Expr, format string, args ...any) error {
	return s.refusal(&fault{e.at, fmt.Sprintf(format, args...)})
}

// ParseList reads expressions with commas between. The noun is what messages call the text.
func ParseList(noun, text string) ([]*Expr, Source, error) {
	s, p := Source{noun, text}, newArithmetic(text)
	list := []*Expr{p.expression(0)}
	for p.token.is(",") {
		p.advance()
		list = append(list, p.expression(0))
	}
	if p.finish(); p.fault != nil {
		return nil, s, s.refusal(p.fault)
	}
	return list, s, nil
}

func newArithmetic(text string) *parser {
	p := &parser{text: text, arithmetic: true, rowwise: true}
	if p.advance(); len(text) > longest {
		p.fail(0, fmt.Sprintf("it has %d characters, and may have %d; shorten it", len(text), longest))
	}
	return p
}
