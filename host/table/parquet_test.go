package table

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
)

type pair struct {
	A int32   `parquet:"a"`
	B float32 `parquet:"b"`
}

func parquetOf[T any](t testing.TB, rows ...T) string {
	t.Helper()
	var file bytes.Buffer
	if err := parquet.Write(&file, rows, parquet.MaxRowsPerRowGroup(1), parquet.Compression(&parquet.Snappy)); err != nil {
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
