package host

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/gob"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// A saved fit has four parts. Its numbers are little-endian.
//
//  1. A line with the version of the format.
//  2. The draws of θ: their number, and then each one's length and values. All take eight bytes.
//  3. The record in Go's gob encoding, with its draws left empty, since gob is slow at those.
//  4. The CRC-32C of the rest.
//
// A field may be added to the record, if its zero value suits older files.
const (
	fitMagic  = "fidhost fit "
	fitFormat = 1
)

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	fitOrder   = binary.LittleEndian
)

// Write saves the fit, data and all.
func (f *Fitted) Write(w io.Writer) error {
	sum, hollow := crc32.New(castagnoli), f.record
	out := bufio.NewWriterSize(io.MultiWriter(w, sum), 1<<16) // it keeps any error for Flush
	fmt.Fprintf(out, "%s%d\n", fitMagic, fitFormat)
	hollow.Kept = hollow.Kept.Clone()
	thetas := hollow.Kept.All()
	encoded := fitOrder.AppendUint64(nil, uint64(len(thetas)))
	_, _ = out.Write(encoded)
	for _, theta := range thetas {
		encoded = fitOrder.AppendUint64(encoded[:0], uint64(len(*theta)))
		for _, x := range *theta {
			encoded = fitOrder.AppendUint64(encoded, math.Float64bits(x))
		}
		_, _ = out.Write(encoded)
		*theta = nil
	}
	if err := cmp.Or(gob.NewEncoder(out).Encode(hollow), out.Flush()); err != nil {
		return err
	}
	return binary.Write(w, fitOrder, sum.Sum32())
}

// ReadFitted reads a saved fit. The source is what messages call it. A fault in it is a [core.InputError].
func ReadFitted(r io.Reader, source string) (*Fitted, error) {
	in, sum := bufio.NewReaderSize(r, 1<<16), crc32.New(castagnoli)
	first, _ := in.ReadSlice('\n') // a failure shows in what it lacks
	number, isFit := strings.CutPrefix(strings.TrimSpace(string(first)), fitMagic)
	switch format, err := strconv.Atoi(number); {
	case !isFit || err != nil:
		return nil, core.Refuse("%s is not a saved fit, or its start is damaged; make one with fidhost --model NAME DATA --save-fit FILE", source)
	case format > fitFormat:
		return nil, core.Refuse("%s has format %d, and fidhost %s reads up to %d; upgrade fidhost", source, format, core.Version, fitFormat)
	}
	sum.Write(first)
	thetas := readThetas(io.TeeReader(in, sum))
	rest, err := io.ReadAll(in)
	if err != nil {
		return nil, core.Refuse("cannot read %s: %v", source, err)
	}

	var f Fitted
	body := rest[:max(len(rest)-crc32.Size, 0)]
	sum.Write(body)
	isIntact := bytes.Equal(fitOrder.AppendUint32(nil, sum.Sum32()), rest[len(body):])
	if !isIntact || gob.NewDecoder(bytes.NewReader(body)).Decode(&f.record) != nil || !f.isWhole(len(thetas)) {
		return nil, core.Refuse("%s is damaged, or was changed after it was saved; copy it again, or fit again with --save-fit", source)
	}
	for i, theta := range f.record.Kept.All() {
		*theta = thetas[i]
	}
	return &f, nil
}

// readThetas reads as many draws as it can. A damaged length takes no more memory than the file has to fill it.
func readThetas(r io.Reader) (thetas [][]float64) {
	var count, length uint64
	var encoded bytes.Buffer
	for err := binary.Read(r, fitOrder, &count); err == nil && count > 0 && binary.Read(r, fitOrder, &length) == nil; count-- {
		encoded.Reset()
		_, err = io.CopyN(&encoded, r, int64(8*length))
		theta := make([]float64, encoded.Len()/8)
		for i, rest := 0, encoded.Bytes(); i < len(theta); i, rest = i+1, rest[8:] {
			theta[i] = math.Float64frombits(fitOrder.Uint64(rest))
		}
		thetas = append(thetas, theta)
	}
	return thetas
}

// isWhole reports whether a fit names a model, which cannot be a path, and has all its parts and so many draws.
func (f *Fitted) isWhole(draws int) bool {
	r := f.record
	hasParts := r.Data != nil && len(r.Data.Groups) > 0 && r.Result != nil && len(r.Result.Tables) > 0
	hasDraws := len(r.Kept.All()) == draws && (r.Kept == nil || r.Kept.Check(r.Settings.Chains))
	return core.ValidName(r.Model) && hasParts && hasDraws && f.Settings().Check() == nil
}
