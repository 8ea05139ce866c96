package xlsx

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Bounds on what a parser holds at once. Excel's longest cell has 32,767 characters.
const (
	mostToken = 4 << 20
	mostDepth = 100
)

// parser reads XML in bounded memory.
type parser struct {
	source  io.Reader
	left    int // bytes that the token may still take
	decoder *xml.Decoder
	open    []string // the names of the elements that the last token is in, its own included
}

func newParser(source io.Reader) *parser {
	p := &parser{source: source}
	p.decoder = xml.NewDecoder(p)
	return p
}

func (p *parser) Read(buffer []byte) (int, error) {
	if p.left < 0 {
		return 0, ErrLongCell
	}
	n, err := p.source.Read(buffer)
	p.left -= n
	return n, err
}

func (p *parser) next() (xml.Token, error) {
	p.left = mostToken
	token, err := p.decoder.Token()
	switch e := token.(type) {
	case xml.StartElement:
		if p.open = append(p.open, e.Name.Local); len(p.open) > mostDepth {
			return nil, errors.New("its elements are nested too deeply")
		}
	case xml.EndElement:
		p.open = p.open[:len(p.open)-1]
	}
	return token, err
}

// parent returns the name of the element around the one that has just opened.
func (p *parser) parent() string { return p.open[max(len(p.open)-2, 0)] }

// content is what a cell or a shared string holds.
type content struct {
	text           string
	formula, value bool // whether it has those elements
}

// content reads the rest of the element that has just opened.
func (p *parser) content() (c content, err error) {
	var text []byte
	for depth := len(p.open); len(p.open) >= depth; {
		token, err := p.next()
		if err != nil {
			return c, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			c.formula, c.value = c.formula || token.Name.Local == "f", c.value || token.Name.Local == "v"
		case xml.CharData:
			// The element rPh says how Japanese text is pronounced.
			if in := p.open[len(p.open)-1]; (in == "v" || in == "t") && !slices.Contains(p.open, "rPh") {
				text = append(text, token...)
			}
		}
		if len(text) > mostToken {
			return c, ErrLongCell
		}
	}
	c.text = unescape(string(text))
	return c, nil
}

var escape = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// unescape restores the characters that XML cannot hold, which are written as in _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern allows nothing else
		return string(rune(r))
	})
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isSet(e xml.StartElement, name string) bool {
	return attribute(e, name) == "1" || attribute(e, name) == "true"
}
