package table

import (
	"cmp"
	"strings"
)

const (
	blockRows = 256
	endBits   = 15
	storedBit = 1 << endBits // of a cell's end: the file stores it as a number
)

// column holds its cells end to end, so that one costs two bytes beyond its text. It does so
// in blocks, so that it grows without being copied. A nil column is one that was not kept.
type column struct {
	blocks []block
	text   strings.Builder // of the last block
	size   int             // in bytes
}

type block struct {
	text string
	ends []uint16
	high []uint16 // the bits of the ends above endBits; nil while the text is short
}

func (b *block) end(i int) int {
	if b.high != nil {
		return int(b.high[i])<<endBits | int(b.ends[i]&^storedBit)
	}
	return int(b.ends[i] &^ storedBit)
}

// add adds a cell, and returns the bytes by which the column has grown.
func (c *column) add(cell string, stored bool) (grown int) {
	if c == nil {
		return 0
	}
	defer c.seal()
	return c.extend(cell, stored)
}

// addEvery adds the first cell and every stride-th after it.
func (c *column) addEvery(cells []string, stride int) (grown int) {
	if c == nil || len(cells) == 0 {
		return 0
	}
	defer c.seal()
	for i := 0; i < len(cells); i += stride {
		grown += c.extend(cells[i], false)
	}
	return grown
}

// seal lets the cells that extend has added be read.
func (c *column) seal() { c.blocks[len(c.blocks)-1].text = c.text.String() }

func (c *column) extend(cell string, stored bool) (grown int) {
	room := c.text.Cap()
	if len(c.blocks) == 0 {
		c.blocks = []block{{}}
	} else if last := &c.blocks[len(c.blocks)-1]; len(last.ends) == blockRows {
		c.seal()
		size := len(last.text)
		if room > size+size/16 {
			last.text, grown = strings.Clone(last.text), size-room
		}
		c.blocks, room = append(c.blocks, block{ends: make([]uint16, 0, blockRows)}), 0
		c.text.Reset()
		c.text.Grow(size + size/32)
	}
	c.text.WriteString(cell)
	end, last := uint16(c.text.Len()%storedBit), &c.blocks[len(c.blocks)-1]
	if c.text.Len() >= storedBit {
		if last.high == nil {
			last.high = make([]uint16, blockRows)
		}
		last.high[len(last.ends)] = uint16(c.text.Len() >> endBits)
	}
	if stored {
		end |= storedBit
	}
	last.ends = append(last.ends, end)
	grown += c.text.Cap() - room + 2
	c.size += grown
	return grown
}

func (c *column) cell(row int) string {
	if c == nil {
		return ""
	}
	b, i, start := &c.blocks[row/blockRows], row%blockRows, 0
	if i > 0 {
		start = b.end(i - 1)
	}
	return b.text[start:b.end(i)]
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
