package table

import (
	"bufio"
	"math"
	"strconv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/frames"
)

// Levels reports whether the file says that a column holds labels, even if they look like numbers or
// like missing values. It returns their order, if the file gives one.
func (t *Table) Levels(col int) (order []string, isText bool) {
	order, isText = t.levels[col]
	return order, isText
}

// readFrames reads the first table of a file in the format of package frames.
func (t *Table) readFrames(in *bufio.Reader) error {
	all, err := frames.ReadHead(in, maxWhole)
	if err != nil || len(all) == 0 {
		return err
	}
	f := all[0]
	if t.Source, t.unit, t.levels = f.Name, "row", map[int][]string{}; f.Rows < 0 || f.Rows > maxRows || f.Rows*len(f.Columns) > maxCells {
		return t.tooLarge()
	}
	for _, c := range f.Columns {
		if err := t.addColumn(c.Name); err != nil {
			return err
		}
	}
	for j, c := range f.Columns {
		for k, level := range c.Levels {
			c.Levels[k] = t.clean(level)
		}
		if c.Ordered {
			t.levels[j] = c.Levels
		} else if c.Levels != nil {
			t.levels[j] = nil
		}
		if err := frames.ReadColumn(in, f.Rows, t.cellAdder(j, c.Levels)); err != nil {
			return err
		}
	}
	for row := 0; row < f.Rows && f.Columns != nil; row++ {
		t.places = append(t.places, int32(row+1))
	}
	return nil
}

func (t *Table) cellAdder(col int, levels []string) func(row int, x float64) error {
	var digits []byte
	return func(row int, x float64) error {
		switch c := t.columns[col]; {
		case c == nil:
		case math.IsNaN(x):
			t.held += c.add("", false)
		case levels != nil && !(0 <= x && x < float64(len(levels))):
			return core.Refuse("%s: column %q has no level %g", t.at(row+1), t.Header[col], x)
		case levels != nil:
			t.held += c.add(levels[int(x)], false)
		case x == math.Trunc(x) && math.Abs(x) < 1<<53:
			digits = strconv.AppendInt(digits[:0], int64(x), 10)
			t.held += c.add(string(digits), true)
		default:
			digits = strconv.AppendFloat(digits[:0], x, 'g', -1, 64)
			t.held += c.add(string(digits), true)
		}
		return t.checkHeld()
	}
}
