package table

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/frames"
)

// Options settle what a file leaves open. The zero value leaves it all to [Read].
type Options struct {
	Sheet   string // of a workbook
	Skip    int    // lines or rows above the header
	Decimal Decimal
}

// Reader reads a file for a known use.
type Reader struct {
	Options

	// Needs reports whether a column may be used. In a large file, the cells of the others are
	// left empty. Nil keeps them all.
	Needs func(header string) bool

	// Once says that the table is for one fit, which may then [Table.Release] its columns.
	Once bool
}

// Read reads delimited text, JSON, Parquet or an .xlsx workbook, any of which may be compressed
// with gzip. It goes by the content, and not by the name. A fault is a [core.InputError].
func Read(r io.Reader, source string, options Options) (*Table, error) {
	return Reader{Options: options}.Read(r, source)
}

// Read is as the function [Read].
func (reader Reader) Read(r io.Reader, source string) (*Table, error) {
	t := &Table{Source: source, unit: "line", decimal: reader.Decimal, needs: reader.Needs, once: reader.Once}
	err := t.read(r, reader.Options)
	if err != nil && !isRefusal(err) {
		err = core.Refuse("cannot read %s: %v; check that the file is whole", source, err)
	}
	if err == nil {
		err = t.finish()
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*core.InputError](err)
	return refused
}

func (t *Table) read(r io.Reader, options Options) error {
	file := sectionOf(r)
	in := bufio.NewReader(r)
	if starts(in, "\x1f\x8b") {
		plain, err := gzip.NewReader(in)
		if err != nil {
			return err
		}
		file, in = nil, bufio.NewReader(plain)
	}
	in = bufio.NewReader(&limited{in, maxBytes, core.Refuse("%s holds more than %d GiB, the most that can be read; keep only the columns needed", t.Source, maxBytes>>30)})
	if starts(in, frames.Magic) {
		return t.readFrames(in)
	}
	if what := foreign(in); what != "" {
		return core.Refuse("%s is %s", t.Source, what)
	}
	isWorkbook, isParquet := starts(in, "PK\x03\x04"), startsParquet(in)
	if options.Sheet != "" && !isWorkbook {
		return core.Refuse("--sheet %s: %s is not an .xlsx workbook; leave it out", options.Sheet, t.Source)
	}
	if !isWorkbook && !isParquet {
		return t.readText(in, options)
	}
	if file == nil {
		whole, err := io.ReadAll(&limited{in, maxWhole, core.Refuse("%s holds more than %d MiB; give it as a plain file, and not through a pipe or gzip", t.Source, maxWhole>>20)})
		if err != nil {
			return err
		}
		file = io.NewSectionReader(bytes.NewReader(whole), 0, int64(len(whole)))
	}
	if isWorkbook {
		return t.readWorkbook(file, options)
	}
	t.noteSkip(options)
	return t.readParquet(file)
}

// sectionOf returns what is left of a file that can be read in any order, or else nil.
func sectionOf(r io.Reader) *io.SectionReader {
	file, ok := r.(*os.File)
	if !ok {
		return nil
	}
	info, statErr := file.Stat()
	start, seekErr := file.Seek(0, io.SeekCurrent)
	if statErr != nil || seekErr != nil || !info.Mode().IsRegular() {
		return nil
	}
	return io.NewSectionReader(file, start, info.Size()-start)
}

func (t *Table) readText(in *bufio.Reader, options Options) error {
	text := bufio.NewReaderSize(decoded(in), sampleBytes)
	sample, err := text.Peek(sampleBytes)
	switch {
	case err != nil && err != io.EOF:
		return err
	case bytes.IndexByte(sample, 0) >= 0:
		return core.Refuse("%s is a binary file, and not text; save it as CSV or .xlsx", t.Source)
	case isJSON(sample):
		t.noteSkip(options)
		return t.readJSON(text, bytes.TrimSpace(sample)[0] == '[')
	}
	return t.readDelimited(text, options.Skip)
}

func (t *Table) noteSkip(options Options) {
	if options.Skip > 0 {
		t.note("--skip was not applied, since %s has no lines above a header", t.Source)
	}
}

// starts leaves an error for the read that follows to find.
func starts(in *bufio.Reader, mark string) bool {
	head, _ := in.Peek(len(mark))
	return string(head) == mark
}

// decoded converts UTF-16 and UTF-32, and drops a byte-order mark. Anything else passes as
// it is, and is judged a cell at a time.
func decoded(in *bufio.Reader) io.Reader {
	var code encoding.Encoding
	switch head, _ := in.Peek(4); {
	case starts(in, "\xef\xbb\xbf"):
		_, _ = in.Discard(3) // they were just seen
		return in
	case starts(in, "\xff\xfe\x00\x00"), starts(in, "\x00\x00\xfe\xff"):
		code = utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case starts(in, "\xff\xfe"), len(head) == 4 && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		code = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts(in, "\xfe\xff"), len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		code = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return in
	}
	return code.NewDecoder().Reader(in)
}

// limited fails once more than some bytes have been read.
type limited struct {
	io.Reader
	left int
	err  error
}

func (l *limited) Read(p []byte) (int, error) {
	if l.left < 0 {
		return 0, l.err
	}
	n, err := l.Reader.Read(p[:min(len(p), l.left+1)])
	if l.left -= n; l.left < 0 {
		err = l.err
	}
	return n, err
}
