package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/format"

	"github.com/fidhost/fidhost/core"
)

// codecs replace those of the library's that may take no bytes for a fault.
var codecs = []compress.Codec{emptyAllowed{&parquet.Snappy}, emptyAllowed{&parquet.Gzip}, emptyAllowed{&parquet.Brotli}, emptyAllowed{&parquet.Zstd}, emptyAllowed{&parquet.Lz4Raw}}

// emptyAllowed also reads a page of nulls, for whose values some writers store nothing at all.
type emptyAllowed struct{ compress.Codec }

func (c emptyAllowed) Decode(dst, src []byte) ([]byte, error) {
	if len(src) == 0 {
		return dst[:0], nil
	}
	return c.Codec.Decode(dst, src)
}

// startsParquet tells a file from text that starts alike, as with PARENT, by what follows its mark:
// the header of a page, or the length of an encrypted one.
func startsParquet(in *bufio.Reader) bool {
	head, _ := in.Peek(8)
	return (starts(in, "PAR1") || starts(in, "PARE")) && bytes.ContainsAny(head, "\x15\x00")
}

// readParquet reads a file a column at a time, and passes over those that are not kept.
func (t *Table) readParquet(section *io.SectionReader) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts some of a file's own sizes
			err = fmt.Errorf("%v", cause)
		}
		if err != nil && !isRefusal(err) {
			err = t.explainParquet(err)
		}
	}()
	file, err := parquet.OpenFile(section, section.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.FileCompressionCodecs(codecs...))
	if err != nil {
		return err
	}
	t.unit, t.levels = "row", map[int][]string{}
	rows, sources := rowsOf(file), file.Root().Columns()
	if rows > maxRows || rows*int64(len(sources)) > maxCells {
		return t.tooLarge()
	}
	for _, source := range sources {
		if err := t.addColumn(source.Name()); err != nil {
			return err
		}
	}
	size := 4 * rows * int64(len(sources))
	for _, group := range file.Metadata().RowGroups {
		size += group.TotalByteSize
	}
	if size > spare {
		t.shed()
	}
	for row := range rows {
		t.places = append(t.places, int32(row+1))
	}
	for j := 0; j < len(sources) && err == nil; j++ {
		if t.columns[j] != nil {
			err = t.copyColumn(j, file, sources[j])
		}
	}
	return err
}

// explainParquet tells a file that is sound, but cannot be read, from one that is damaged.
func (t *Table) explainParquet(err error) error {
	switch {
	case strings.Contains(err.Error(), "no DecryptionConfig"): // the library has no value for this error
		return core.Refuse("%s is an encrypted Parquet file, which fidhost cannot read; open it with its keys, and save it without encryption", t.Source)
	case errors.Is(err, encoding.ErrNotSupported):
		return t.unsupported(fmt.Sprintf("an encoding (%v)", err))
	}
	return core.Refuse("%s is damaged, and cannot be read as a Parquet file (%v); get a new copy, or save it again", t.Source, err)
}

func (t *Table) unsupported(feature string) error {
	return core.Refuse("%s is a Parquet file with %s, which fidhost cannot read; save it again with the defaults of pandas or R's arrow, or as CSV", t.Source, feature)
}

// rowsOf counts those of the row groups if the file gives no total, as some old writers do not.
func rowsOf(file *parquet.File) int64 {
	rows := file.NumRows()
	if rows == 0 {
		for _, group := range file.Metadata().RowGroups {
			rows += min(max(group.NumRows, 0), maxRows+1)
		}
	}
	return rows
}

// checkChunk refuses a column's part of a row group, if that cannot be read.
func (t *Table) checkChunk(source *parquet.Column, chunk *format.ColumnChunk) error {
	switch codec := chunk.MetaData.Codec; {
	case chunk.FilePath != "":
		return core.Refuse("%s only describes Parquet data that are in other files, such as %.60q; give one of those, or save them all as one file", t.Source, chunk.FilePath)
	case codec == format.LZO:
		return t.unsupported("LZO compression")
	case codec > format.Lz4Raw:
		return t.unsupported(fmt.Sprintf("a newer kind of compression (number %d)", codec))
	case codec != source.Compression().CompressionCodec(): // the library would take the first for all
		return t.unsupported(fmt.Sprintf("several kinds of compression in column %.60q", source.Name()))
	case chunk.MetaData.TotalUncompressedSize > maxWhole:
		return core.Refuse("%s: column %.60q has over %d MiB in one row group; save the file with smaller row groups", t.Source, source.Name(), maxWhole>>20)
	}
	return nil
}

func (t *Table) copyColumn(j int, file *parquet.File, source *parquet.Column) error {
	if !source.Leaf() || source.Repeated() {
		for range t.Len() {
			t.held += t.columns[j].add(nested, false)
		}
		return t.checkHeld()
	}
	for _, group := range file.Metadata().RowGroups {
		if err := t.checkChunk(source, &group.Columns[source.Index()]); err != nil {
			return err
		}
	}
	null := "null"
	if holdsText(source.Type()) {
		t.levels[j], null = nil, "" // among labels, only an empty cell is missing
	}
	row, write := 0, writerOf(source.Type())
	err := eachValue(source, func(v parquet.Value) error {
		cell, stored := null, false
		if !v.IsNull() {
			cell, stored = write(v)
		}
		switch row++; {
		case row > t.Len():
			return fmt.Errorf("column %q has too many values", t.Header[j])
		case len(cell) > maxCell:
			return core.Refuse("%s: a cell is over %d bytes long; shorten or remove it", t.at(row), maxCell)
		}
		t.held += t.columns[j].add(t.clean(cell), stored)
		return t.checkHeld()
	})
	if err == nil && row < t.Len() {
		err = fmt.Errorf("column %q has too few values", t.Header[j])
	}
	return err
}

func eachValue(source *parquet.Column, use func(parquet.Value) error) error {
	pages, buffer := source.Pages(), make([]parquet.Value, 256)
	defer pages.Close()
	for {
		page, err := pages.ReadPage()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for values := page.Values(); err == nil; {
			var n int
			n, err = values.ReadValues(buffer)
			for _, v := range buffer[:n] {
				if err := use(v); err != nil {
					return err
				}
			}
		}
		if parquet.Release(page); !errors.Is(err, io.EOF) {
			return err
		}
	}
}
