package table

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fidhost/fidhost/core"
)

// Options settle what a file leaves open. The zero value leaves it all to [Read].
type Options struct {
	Sheet   string // of a workbook
	Skip    int    // lines or rows above the header
	Decimal Decimal
}

// Read reads delimited text, JSON or an .xlsx workbook, any of which may be compressed with
// gzip. It goes by the content, and not by the name. A fault is a [core.InputError].
func Read(r io.Reader, source string, options Options) (*Table, error) {
	t := &Table{Source: source, unit: "line", decimal: options.Decimal}
	err := t.read(r, options)
	if _, refused := errors.AsType[*core.InputError](err); err != nil && !refused {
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

// foreign lists the marks of files that cannot be read, and what they are.
var foreign = map[string]string{
	"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
	"%PDF":             "a PDF",
	"PAR1":             "a Parquet file",
	"\xfd7zXZ":         "compressed with xz",
	"\x28\xb5\x2f\xfd": "compressed with zstd",
	"BZh9":             "compressed with bzip2",
	"\x1f\x8b":         "compressed twice",
}

func (t *Table) read(r io.Reader, options Options) error {
	in := bufio.NewReader(r)
	if starts(in, "\x1f\x8b") {
		plain, err := gzip.NewReader(in)
		if err != nil {
			return err
		}
		in = bufio.NewReader(plain)
	}
	in = bufio.NewReader(&limited{in, maxBytes, core.Refuse("%s holds more than %d GiB, the most that can be read; keep only the columns needed", t.Source, maxBytes>>30)})
	for mark, what := range foreign {
		if starts(in, mark) {
			return core.Refuse("%s is %s; save it as CSV or .xlsx", t.Source, what)
		}
	}
	switch {
	case starts(in, "PK\x03\x04"):
		return t.readWorkbook(in, options)
	case options.Sheet != "":
		return core.Refuse("--sheet %s: %s is not an .xlsx workbook; leave it out", options.Sheet, t.Source)
	}

	text := bufio.NewReaderSize(decoded(in), sampleBytes)
	sample, err := text.Peek(sampleBytes)
	switch {
	case err != nil && err != io.EOF:
		return err
	case bytes.IndexByte(sample, 0) >= 0:
		return core.Refuse("%s is a binary file, and not text; save it as CSV or .xlsx", t.Source)
	case isJSON(sample):
		return t.readJSON(text)
	}
	return t.readDelimited(text, options.Skip)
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
