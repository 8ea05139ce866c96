package table

import (
	"bytes"
	"encoding/json"
)

// field is an item of an object, or with no key of a list.
type field struct {
	key   string
	value json.RawMessage
}

// items walks a list or an object that package json has found well formed. Its own tokens would
// take ten times as long.
type items struct {
	rest  []byte
	keyed bool
}

func itemsOf(value json.RawMessage) *items { return &items{value[1:], value[0] == '{'} }

func (it *items) more() bool {
	it.rest = bytes.TrimLeft(it.rest, " \t\r\n,:")
	return it.rest[0] != ']' && it.rest[0] != '}'
}

// next returns an item, once more has reported one.
func (it *items) next() (f field) {
	if it.keyed {
		f.key = unquote(it.cut())
		it.more()
	}
	f.value = it.cut()
	return f
}

// cut takes one value off the rest.
func (it *items) cut() (value []byte) {
	end, depth := 0, 0
	for ; depth > 0 || end == 0 || bytes.IndexByte([]byte(" \t\r\n,:]}"), it.rest[end]) < 0; end++ {
		switch it.rest[end] {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '"':
			for end++; it.rest[end] != '"'; end++ {
				if it.rest[end] == '\\' {
					end++
				}
			}
		}
	}
	value, it.rest = it.rest[:end], it.rest[end:]
	return value
}

// unquote returns the text of a string, and any other value as it is written.
func unquote(value []byte) (text string) {
	switch {
	case value[0] != '"':
		return string(value)
	case bytes.IndexByte(value, '\\') < 0:
		return string(value[1 : len(value)-1])
	}
	_ = json.Unmarshal(value, &text) // it is well formed
	return text
}
