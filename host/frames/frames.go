// Package frames reads and writes the format in which a program in another language gives fidhost a data
// frame, and gets tables back. Numbers cross it whole, and neither side has to parse them.
//
// A file is the line [Magic], then a line of JSON, then every column of every table in order. The JSON is
// an object whose "frames" lists the tables, and which may have other fields. A column is one little-endian
// float64 for each row, with NaN for a missing value. If it has levels, its numbers count them from 0.
package frames

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"

	"github.com/fidhost/fidhost/core"
)

// Magic is the first line, with the version of the format.
const Magic = "fidhost frames 1\n"

// Frame describes a table.
type Frame struct {
	Name    string   `json:"name"`
	Rows    int      `json:"rows"`
	Columns []Column `json:"columns"`
}

// Column describes one of its columns.
type Column struct {
	Name    string   `json:"name"`
	Levels  []string `json:"levels"`            // nil for numbers
	Ordered bool     `json:"ordered,omitempty"` // the levels' order is the caller's own, with the reference first
}

// ReadHead reads the two lines of a file, up to so many bytes.
func ReadHead(in *bufio.Reader, most int) ([]Frame, error) {
	if _, err := in.Discard(len(Magic)); err != nil {
		return nil, err
	}
	var line []byte
	for err := bufio.ErrBufferFull; err != nil; {
		if !errors.Is(err, bufio.ErrBufferFull) || len(line) > most {
			return nil, errors.New("its list of columns is cut short, or too long")
		}
		var part []byte
		part, err = in.ReadSlice('\n')
		line = append(line, part...)
	}
	var head struct{ Frames []Frame }
	err := json.Unmarshal(line, &head)
	return head.Frames, err
}

// ReadColumn calls a function with each value of the next column, until it fails.
func ReadColumn(in *bufio.Reader, rows int, use func(row int, x float64) error) error {
	var cell [8]byte
	for row := range rows {
		if _, err := io.ReadFull(in, cell[:]); err != nil {
			return io.ErrUnexpectedEOF
		}
		if err := use(row, math.Float64frombits(binary.LittleEndian.Uint64(cell[:]))); err != nil {
			return err
		}
	}
	return nil
}

// Table is some columns of one length, with a name.
type Table struct {
	Name    string
	Columns []core.Column
}

// Write writes some tables, with the fields of a struct beside their list.
func Write(w io.Writer, fields any, tables ...Table) error {
	head := map[string]any{}
	var raw map[string]json.RawMessage
	text, err := json.Marshal(fields)
	if err == nil {
		err = json.Unmarshal(text, &raw)
	}
	if err != nil {
		return err
	}
	for name, value := range raw {
		head[name] = value
	}
	var values [][]float64
	frames := make([]Frame, len(tables))
	for i, t := range tables {
		frames[i] = Frame{Name: t.Name, Rows: t.Columns[0].Len()}
		for _, c := range t.Columns {
			levels, numbers := coded(c)
			frames[i].Columns, values = append(frames[i].Columns, Column{Name: c.Name, Levels: levels}), append(values, numbers)
		}
	}
	head["frames"] = frames

	out := bufio.NewWriterSize(w, 1<<16) // keeps the first error for Flush
	_, _ = out.WriteString(Magic)
	if err := json.NewEncoder(out).Encode(head); err != nil {
		return err
	}
	var cell [8]byte
	for _, column := range values {
		for _, x := range column {
			binary.LittleEndian.PutUint64(cell[:], math.Float64bits(x))
			_, _ = out.Write(cell[:])
		}
	}
	return out.Flush()
}

func coded(c core.Column) (levels []string, numbers []float64) {
	places := map[string]int{}
	for _, text := range c.Texts {
		if _, seen := places[text]; !seen {
			places[text], levels = len(levels), append(levels, text)
		}
		c.Numbers = append(c.Numbers, float64(places[text]))
	}
	return levels, c.Numbers
}
