package table

import (
	"cmp"
	"strings"
)

const (
	blockRows = 256
	storedBit = 1 << 31 // of a cell's end: the file stores it as a number
)

// column holds its cells end to end, so that one costs four bytes beyond its text. It does so
// in blocks, so that it grows without being copied. A nil column is one that was not kept.
type column struct {
	blocks []block
	text   strings.Builder // of the last block
	size   int             // in bytes
}

type block struct {
	text string
	ends []uint32
}

// add adds a cell, and returns the bytes by which the column has grown.
func (c *column) add(cell string, stored bool) (grown int) {
	if c == nil {
		return 0
	}
	room := c.text.Cap()
	if len(c.blocks) == 0 {
		c.blocks = []block{{}}
	} else if last := c.blocks[len(c.blocks)-1]; len(last.ends) == blockRows {
		c.blocks, room = append(c.blocks, block{ends: make([]uint32, 0, blockRows)}), 0
		c.text.Reset()
		c.text.Grow(len(last.text) + len(last.text)/32)
	}
	c.text.WriteString(cell)
	end, last := uint32(c.text.Len()), &c.blocks[len(c.blocks)-1]
	if stored {
		end |= storedBit
	}
	last.text, last.ends = c.text.String(), append(last.ends, end)
	grown = c.text.Cap() - room + 4
	c.size += grown
	return grown
}

func (c *column) cell(row int) string {
	if c == nil {
		return ""
	}
	b, i, start := &c.blocks[row/blockRows], row%blockRows, uint32(0)
	if i > 0 {
		start = b.ends[i-1] &^ storedBit
	}
	return b.text[start : b.ends[i]&^storedBit]
}

func (c *column) isStored(row int) bool {
	return c != nil && c.blocks[row/blockRows].ends[row%blockRows]&storedBit != 0
}

// contains reports whether any cell has a character.
func (c *column) contains(character byte) bool {
	for i := 0; c != nil && i < len(c.blocks); i++ {
		if strings.IndexByte(c.blocks[i].text, character) >= 0 {
			return true
		}
	}
	return false
}

// with returns a copy that has other text in some rows.
func (c *column) with(texts map[int]string, rows int) *column {
	if c == nil {
		return nil
	}
	changed := new(column)
	for row := range rows {
		text := cmp.Or(texts[row], c.cell(row))
		changed.add(text, c.isStored(row) && text == c.cell(row))
	}
	return changed
}
