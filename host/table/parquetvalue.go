package table

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
	"github.com/x448/float16"
)

const timestampLayout = "2006-01-02 15:04:05.999999999"

// meaningOf returns a column's logical type, or nil.
func meaningOf(kind parquet.Type) format.LogicalTypeValue {
	if logical := kind.LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

// holdsText reports whether a column is of strings, which some programs write as plain bytes.
func holdsText(kind parquet.Type) bool {
	switch meaningOf(kind).(type) {
	case *format.DecimalType, *format.Float16Type, *format.NullType:
		return false
	}
	return kind.Kind() == parquet.ByteArray || kind.Kind() == parquet.FixedLenByteArray
}

// writerOf returns a function that writes a value as text, and says whether it is a number.
func writerOf(kind parquet.Type) func(parquet.Value) (string, bool) {
	meaning := meaningOf(kind)
	return func(v parquet.Value) (string, bool) {
		switch meaning := meaning.(type) {
		case *format.DateType:
			return time.Unix(int64(v.Int32())*24*60*60, 0).UTC().Format(time.DateOnly), false
		case *format.TimestampType:
			return instant(v.Int64(), meaning.Unit).Format(timestampLayout), false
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
		case *format.Float16Type:
			return floatText(float64(float16.Frombits(binary.LittleEndian.Uint16(v.ByteArray())).Float32()), 64), true
		case *format.UUIDType:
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
	case parquet.Int96:
		return olderInstant(v.Int96()).Format(timestampLayout), false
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

// olderInstant reads the nanoseconds into a Julian day. It counts in microseconds, to overflow as Spark does.
func olderInstant(parts deprecated.Int96) time.Time {
	const unixDay, microsInDay = 2440588, 24 * 60 * 60 * 1_000_000
	days, nanos := int64(int32(parts[2]))-unixDay, int64(parts[1])<<32|int64(parts[0])
	return time.UnixMicro(days*microsInDay + nanos/1000).Add(time.Duration(nanos % 1000)).UTC()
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
