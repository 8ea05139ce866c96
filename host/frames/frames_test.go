package frames_test

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/frames"
)

func read(file []byte) (head []frames.Frame, values []float64, err error) {
	in := bufio.NewReader(bytes.NewReader(file))
	if head, err = frames.ReadHead(in, 1000); err != nil {
		return nil, nil, err
	}
	for range head[0].Columns {
		err = errors.Join(err, frames.ReadColumn(in, head[0].Rows, func(_ int, x float64) error {
			values = append(values, x)
			return nil
		}))
	}
	return head, values, err
}

func TestATableComesBackWholeOrNotAtAll(t *testing.T) {
	var file bytes.Buffer
	columns := []core.Column{{Name: "x", Numbers: []float64{1.0 / 3, math.Inf(-1), 5e-324}}, {Name: "g", Texts: []string{"b\n", "1.10", "b\n"}}}
	if err := frames.Write(&file, struct{ Seed int }{7}, frames.Table{Name: "t", Columns: columns}); err != nil {
		t.Fatal(err)
	}
	head, values, err := read(file.Bytes())
	want := []frames.Frame{{Name: "t", Rows: 3, Columns: []frames.Column{{Name: "x"}, {Name: "g", Levels: []string{"b\n", "1.10"}}}}}
	if err != nil || !reflect.DeepEqual(head, want) || !slices.Equal(values, []float64{1.0 / 3, math.Inf(-1), 5e-324, 0, 1, 0}) {
		t.Errorf("read %v and %v: %v", head, values, err)
	}
	for n := range file.Len() {
		if _, _, err := read(file.Bytes()[:n]); err == nil || n > file.Len()-48 && !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Fatalf("its first %d bytes gave the error %v", n, err)
		}
	}
}
