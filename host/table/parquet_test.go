package table

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/plain"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

type pair struct {
	A int32   `parquet:"a"`
	B float32 `parquet:"b"`
}

func parquetOf[T any](t testing.TB, rows ...T) string {
	t.Helper()
	return parquetWith(t, rows, parquet.MaxRowsPerRowGroup(1), parquet.Compression(&parquet.Snappy))
}

func parquetWith[T any](t testing.TB, rows []T, options ...parquet.WriterOption) string {
	t.Helper()
	var file bytes.Buffer
	if err := parquet.Write(&file, rows, options...); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestParquetsTypes(t *testing.T) {
	type row struct {
		Index  int64     `parquet:"__index_level_0__"`
		Tenth  float32   `parquet:"tenth"`
		ID     uint64    `parquet:"id"`
		Price  int64     `parquet:"price,decimal(2:10)"`
		Day    int32     `parquet:"day,date"`
		When   time.Time `parquet:"when,timestamp(millisecond)"`
		Absent *float64  `parquet:"absent,optional"`
		Flag   bool      `parquet:"flag"`
		List   []int32   `parquet:"list,list"`
	}
	file := parquetOf(t, row{9, 0.1, 1<<64 - 1, -1250, 19844, time.Date(2024, 5, 1, 13, 30, 0, 0, time.UTC), nil, true, []int32{1, 2}})
	const want = "tenth=0.1 id=18446744073709551615 price=-12.50 day=2024-05-01 when=2024-05-01 13:30:00 absent=null flag=true list=" + nested
	if got, err := Read(strings.NewReader(file), "f", Options{}); err != nil || show(got) != want || !got.IsStored(0, 1) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestADamagedParquetFileIsRefusedOrReadWhole(t *testing.T) {
	file := parquetOf(t, pair{1, 2.5}, pair{3, 4})
	for end := 5; end < len(file); end++ {
		_, err := Read(strings.NewReader(file[:end]), "f", Options{})
		refusal(t, err, "f is damaged")
	}
}

// refooted returns a Parquet file after a change to its metadata.
func refooted(t *testing.T, file string, change func(*format.FileMetaData)) string {
	t.Helper()
	end := len(file) - 8
	start := end - int(binary.LittleEndian.Uint32([]byte(file[end:])))
	var metadata format.FileMetaData
	if err := thrift.Unmarshal(new(thrift.CompactProtocol), []byte(file[start:end]), &metadata); err != nil {
		t.Fatal(err)
	}
	change(&metadata)
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &metadata)
	if err != nil {
		t.Fatal(err)
	}
	return file[:start] + string(binary.LittleEndian.AppendUint32(footer, uint32(len(footer)))) + "PAR1"
}

func TestParquetsStringsAreLabels(t *testing.T) {
	type row struct {
		Lot   *string          `parquet:"lot,optional"`
		Bytes []byte           `parquet:"bytes"`
		Enum  string           `parquet:"enum,enum"`
		Price [2]byte          `parquet:"price,decimal(1:4)"`
		Day   int32            `parquet:"day,date"`
		When  int64            `parquet:"when,timestamp(microsecond)"`
		Old   deprecated.Int96 `parquet:"old"`
		X     float64          `parquet:"x"`
	}
	rows := []row{{Lot: new("01")}, {Lot: new("NA")}, {Lot: new("null")}, {}}
	got, err := Read(strings.NewReader(parquetOf(t, rows...)), "f", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(show(got), "lot=01|NA|null| ") {
		t.Errorf("got %s", show(got))
	}
	for j, name := range got.Header {
		if _, isText := got.Levels(j); isText != (j < 3) {
			t.Errorf("%s is text: %v", name, isText)
		}
	}
}

func TestParquetsHalfFloats(t *testing.T) {
	type row struct {
		X [2]byte `parquet:"x"`
	}
	var rows []row
	for _, bits := range []uint16{0x3c00, 0xc100, 0x2e66, 0x7bff, 0x0001, 0xfc00, 0x7e00} {
		rows = append(rows, row{[2]byte{byte(bits), byte(bits >> 8)}})
	}
	file := refooted(t, parquetOf(t, rows...), func(m *format.FileMetaData) { m.Schema[1].LogicalType.Value = &format.Float16Type{} })
	got := reads(t, file, "x=1|-2.5|0.0999755859375|65504|5.960464477539063e-08|-Inf|NaN")
	if _, isText := got.Levels(0); isText || !got.IsStored(0, 0) {
		t.Error("the column is not of stored numbers")
	}
}

func TestAnOldTimestampKeepsItsFraction(t *testing.T) {
	type row struct {
		When deprecated.Int96 `parquet:"when"`
	}
	at := func(clock time.Duration) row {
		const julianDay = 2459220
		return row{deprecated.Int96{uint32(clock), uint32(clock >> 32), julianDay}}
	}
	reads(t, parquetOf(t, at(10*time.Hour+123456789), at(10*time.Hour)), "when=2021-01-05 10:00:00.123456789|2021-01-05 10:00:00")
}

// otherWriter compresses pages as another program does.
type otherWriter struct {
	compress.Codec
	code  format.CompressionCodec
	frame func(plain, packed []byte) []byte
}

func (w otherWriter) CompressionCodec() format.CompressionCodec { return w.code }

func (w otherWriter) Encode(dst, plain []byte) ([]byte, error) {
	packed, err := w.Codec.Encode(nil, plain)
	if w.frame != nil {
		packed = w.frame(plain, packed)
	}
	return append(dst[:0], packed...), err
}

func TestParquetFromOtherWriters(t *testing.T) {
	type row struct {
		A int32    `parquet:"a"`
		B *float32 `parquet:"b,optional"`
	}
	hadoop := func(plain, packed []byte) []byte {
		sizes := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(len(plain))), uint32(len(packed)))
		return append(sizes, packed...)
	}
	keepEmpty := func(plain, packed []byte) []byte {
		if len(plain) == 0 {
			return nil
		}
		return packed
	}
	rows := []row{{A: 1}, {A: 3}}
	by := func(w otherWriter) string {
		return parquetWith(t, rows, parquet.Compression(w), parquet.DataPageVersion(2))
	}
	for name, file := range map[string]string{
		"raw LZ4":            by(otherWriter{&parquet.Lz4Raw, format.Lz4, nil}),
		"Hadoop's LZ4":       by(otherWriter{&parquet.Lz4Raw, format.Lz4, hadoop}),
		"an empty page":      by(otherWriter{&parquet.Snappy, format.Snappy, keepEmpty}),
		"an empty gzip page": by(otherWriter{&parquet.Gzip, format.Gzip, keepEmpty}),
		"no row count":       refooted(t, parquetOf(t, rows...), func(m *format.FileMetaData) { m.NumRows = 0 }),
	} {
		t.Run(name, func(t *testing.T) { reads(t, file, "a=1|3 b=null|null") })
	}
	_, err := Read(strings.NewReader(by(otherWriter{&parquet.Snappy, format.Lz4Raw, nil})), "f", Options{})
	refusal(t, err, "f is damaged")
}

func TestASoundParquetFileIsNotCalledDamaged(t *testing.T) {
	rows := []pair{{1, 2.5}, {3, 4}}
	lastChunk := func(change func(*format.ColumnChunk)) string {
		return refooted(t, parquetOf(t, rows...), func(m *format.FileMetaData) { change(&m.RowGroups[1].Columns[0]) })
	}
	encrypted := func(footer bool) string {
		return parquetWith(t, rows, parquet.WithEncryption(&parquet.EncryptionConfig{FooterKey: make([]byte, 16), EncryptedFooter: footer}))
	}
	for file, want := range map[string]string{
		encrypted(true):  "f is an encrypted Parquet file",
		encrypted(false): "f is an encrypted Parquet file",

		lastChunk(func(c *format.ColumnChunk) { c.MetaData.Codec = format.LZO }):  "with LZO compression, which fidhost cannot read; save it again",
		lastChunk(func(c *format.ColumnChunk) { c.MetaData.Codec = 40 }):          "a newer kind of compression",
		lastChunk(func(c *format.ColumnChunk) { c.MetaData.Codec = format.Gzip }): "several kinds of compression",
		lastChunk(func(c *format.ColumnChunk) { c.FilePath = "part-1.parquet" }):  `in other files, such as "part-1.parquet"`,

		parquetWith(t, rows, parquet.DefaultEncodingFor(parquet.Int32, &newerEncoding{})): "is a Parquet file with an encoding",
	} {
		_, err := Read(strings.NewReader(file), "f", Options{})
		refusal(t, err, want)
	}
	reads(t, "PARENT,PAR1\n1,2\n", "PARENT=1 PAR1=2")
}

type plainEncoding = plain.Encoding

// newerEncoding has a number that the format has yet to use.
type newerEncoding struct{ plainEncoding }

func (*newerEncoding) Encoding() format.Encoding { return 40 }
