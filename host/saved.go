package host

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// A saved fit is a line with the version of its format, then its record in Go's gob encoding, and
// then the SHA-256 of both. A field may be added to the record, if its zero value suits older files.
const (
	fitMagic  = "fidhost fit "
	fitFormat = 1
)

// Write saves the fit, data and all.
func (f *Fitted) Write(w io.Writer) error {
	sum := sha256.New()
	out := io.MultiWriter(w, sum)
	if _, err := fmt.Fprintf(out, "%s%d\n", fitMagic, fitFormat); err != nil {
		return err
	}
	if err := gob.NewEncoder(out).Encode(f.record); err != nil {
		return err
	}
	_, err := w.Write(sum.Sum(nil))
	return err
}

// ReadFitted reads a saved fit. The source is what messages call it. A fault in it is a [core.InputError].
func ReadFitted(r io.Reader, source string) (*Fitted, error) {
	damaged := core.Refuse("%s is damaged, or was changed after it was saved; copy it again, or fit again with --save-fit", source)
	in, sum := bufio.NewReader(r), sha256.New()
	first, _ := in.ReadSlice('\n') // a failure shows in what it lacks
	number, isFit := strings.CutPrefix(strings.TrimSpace(string(first)), fitMagic)
	switch format, err := strconv.Atoi(number); {
	case !isFit || err != nil:
		return nil, core.Refuse("%s is not a saved fit, or its start is damaged; make one with fidhost --model NAME DATA --save-fit FILE", source)
	case format > fitFormat:
		return nil, core.Refuse("%s has format %d, and fidhost %s reads up to %d; upgrade fidhost", source, format, core.Version, fitFormat)
	}
	sum.Write(first)
	rest, err := io.ReadAll(in)
	if err != nil {
		return nil, core.Refuse("cannot read %s: %v", source, err)
	}
	body := rest[:max(len(rest)-sha256.Size, 0)]
	if sum.Write(body); !bytes.Equal(sum.Sum(nil), rest[len(body):]) {
		return nil, damaged
	}
	var f Fitted
	if gob.NewDecoder(bytes.NewReader(body)).Decode(&f.record) != nil || !f.isWhole() {
		return nil, damaged
	}
	return &f, nil
}

// isWhole reports whether a fit names a model, which cannot be a path, and has all its parts.
func (f *Fitted) isWhole() bool {
	r := f.record
	hasParts := r.Data != nil && len(r.Data.Groups) > 0 && r.Result != nil && len(r.Result.Tables) > 0
	return core.ValidName(r.Model) && hasParts && f.Settings().Check() == nil && (r.Kept == nil || r.Kept.Check(r.Settings.Chains))
}
