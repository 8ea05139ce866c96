package table

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/fidhost/fidhost/core"
)

// readParquet reads a file a column at a time, and passes over those that are not kept.
func (t *Table) readParquet(section *io.SectionReader) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts some of a file's own sizes
			err = fmt.Errorf("%v", cause)
		}
		if err != nil && !isRefusal(err) {
			err = core.Refuse("%s is damaged, and cannot be read as a Parquet file (%v); get a new copy, or save it again", t.Source, err)
		}
	}()
	file, err := parquet.OpenFile(section, section.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return err
	}
	t.unit = "row"
	rows, sources := file.NumRows(), file.Root().Columns()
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

func (t *Table) copyColumn(j int, file *parquet.File, source *parquet.Column) error {
	if !source.Leaf() || source.Repeated() {
		for range t.Len() {
			t.held += t.columns[j].add(nested, false)
		}
		return t.checkHeld()
	}
	for _, group := range file.Metadata().RowGroups {
		if group.Columns[source.Index()].MetaData.TotalUncompressedSize > maxWhole {
			return core.Refuse("%s: column %.60q has over %d MiB in one row group; save the file with smaller row groups", t.Source, t.Header[j], maxWhole>>20)
		}
	}
	row, write := 0, writerOf(source.Type())
	err := eachValue(source, func(v parquet.Value) error {
		cell, stored := "null", false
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

// writerOf returns a function that writes a value as text, and says whether it is a number.
func writerOf(kind parquet.Type) func(parquet.Value) (string, bool) {
	var meaning format.LogicalTypeValue
	if logical := kind.LogicalType(); logical != nil {
		meaning = logical.Value
	}
	return func(v parquet.Value) (string, bool) {
		switch meaning := meaning.(type) {
		case *format.DateType:
			return time.Unix(int64(v.Int32())*24*60*60, 0).UTC().Format(time.DateOnly), false
		case *format.TimestampType:
			return instant(v.Int64(), meaning.Unit).Format("2006-01-02 15:04:05.999999999"), false
		case *format.TimeType:
			return instant(v.Int64(), meaning.Unit).Format("15:04:05.999999999"), false
		case *format.DecimalType:
			return decimalText(v, meaning.Scale), true
		case *format.IntType:
			if !meaning.IsSigned && meaning.BitWidth == 64 {
				return strconv.FormatUint(v.Uint64(), 10), true
			} else if !meaning.IsSigned {
				return strconv.FormatUint(uint64(v.Uint32()), 10), true
			}
		case *format.UUIDType, *format.Float16Type:
			return "0x" + hex.EncodeToString(v.ByteArray()), false
		}
		return plainText(v)
	}
}

func plainText(v parquet.Value) (text string, isNumber bool) {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.FormatBool(v.Boolean()), false
	case parquet.Int32:
		return strconv.Itoa(int(v.Int32())), true
	case parquet.Int64:
		return strconv.FormatInt(v.Int64(), 10), true
	case parquet.Int96: // an older timestamp: the nanoseconds into a Julian day
		const unixDay = 2440588
		parts := v.Int96()
		return time.Unix((int64(parts[2])-unixDay)*24*60*60, int64(parts[1])<<32|int64(parts[0])).UTC().Format(time.DateTime), false
	case parquet.Float:
		return floatText(float64(v.Float()), 32), true
	case parquet.Double:
		return floatText(v.Double(), 64), true
	}
	return string(v.ByteArray()), false
}

// floatText writes a whole number in full, since it may be a label.
func floatText(x float64, bits int) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, bits)
	}
	return strconv.FormatFloat(x, 'g', -1, bits)
}

func instant(ticks int64, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(ticks).UTC()
	case *format.MicroSeconds:
		return time.UnixMicro(ticks).UTC()
	}
	return time.Unix(0, ticks).UTC()
}

// decimalText writes an integer, or the bytes of one in two's complement, over a power of ten.
func decimalText(v parquet.Value, scale int32) string {
	const most = 100 // digits, or bytes
	n := new(big.Int)
	if text, isInteger := plainText(v); isInteger {
		n.SetString(text, 10)
	} else if len(text) > most {
		return nested
	} else if n.SetBytes([]byte(text)); text != "" && text[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(text))))
	}
	if scale < 0 || scale > most {
		return fmt.Sprintf("%ve%d", n, -scale)
	}
	return new(big.Rat).SetFrac(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)).FloatString(int(scale))
}
