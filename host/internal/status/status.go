// Package status reads the cells that say which values are censored, in the codes of many fields.
package status

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Side is where a unit's value lies, beside the number in its row.
type Side int8

// The sides.
const (
	Exact Side = iota
	Above
	Below
	Unsided // it is censored, and the cell does not say on which side
)

// Polarity is what a column's header says of 1, true and yes.
type Polarity int

// The polarities.
const (
	OneIsEvent Polarity = iota
	OneIsCensored
	AnyIsCensored // and so is any number above 0, as in CDISC's CNSR
	OneIsEither
	Remarks // the cells are marks such as <, and most are empty
)

// Fault is a cell that cannot be read. Its message completes a sentence that starts with the column.
type Fault struct {
	Cell    string // folded
	Message string
}

func (f *Fault) Error() string { return f.Message }

// ErrEither says that the cells are 0 and 1, and that the header does not say which is which.
var ErrEither = errors.New("1 could mean an event or a censored row")

// Reading is the sides of a column's cells.
type Reading struct {
	Sides  map[string]Side
	Others []string // the other kinds of event, which were read as censored, or remarks that were passed over
}

// Read interprets all the different cells of a column, folded and sorted. If any events are
// listed, all other cells are censored.
func Read(cells []string, polarity Polarity, events []string) (Reading, error) {
	r := Reading{Sides: map[string]Side{}}
	switch {
	case events != nil:
		return r, r.choose(cells, events)
	case polarity == Remarks:
		r.remarks(cells)
		return r, nil
	}
	var kinds, unknown []string
	for _, cell := range cells {
		m, isWord := wordOf(cell, cells)
		truth, isTruth := truthOf(cell, cells)
		if n, err := strconv.Atoi(cell); err == nil && n > 0 && polarity == AnyIsCensored {
			truth, isTruth = true, true
		}
		switch {
		case isTruth && polarity == OneIsEither:
			return r, ErrEither
		case isTruth && truth == (polarity == OneIsEvent):
			r.Sides[cell] = Exact
		case isTruth:
			r.Sides[cell] = Unsided
		case !isWord:
			unknown = append(unknown, cell)
		case m.event != "" && !slices.ContainsFunc(kinds, func(other string) bool { return words[other] == m }):
			kinds = append(kinds, cell)
			fallthrough
		default:
			r.Sides[cell] = m.Side
		}
	}
	return r, faultOf(cells, kinds, unknown)
}

// wordOf knows that a letter's meaning depends on the others.
func wordOf(cell string, cells []string) (meaning, bool) {
	has := func(others ...string) bool {
		return slices.ContainsFunc(others, func(o string) bool { return slices.Contains(cells, o) })
	}
	switch {
	case cell == "f" && has("s", "c"), cell == "d" && has("a", "c"), cell == "e" && has("c"):
		return meaning{Side: Exact}, true
	case cell == "a" && has("d"), cell == "ok" && has("failed", "fail", "failure"):
		return meaning{Side: Above}, true
	}
	m, ok := words[cell]
	return m, ok
}

func truthOf(cell string, cells []string) (truth, ok bool) {
	if cell == "f" {
		return false, slices.Contains(cells, "t")
	}
	truth, ok = truths[cell]
	return truth, ok
}

func faultOf(cells, kinds, unknown []string) error {
	listed := strings.Join(cells[:min(len(cells), 8)], ", ")
	switch {
	case slices.Equal(cells, []string{"1", "2"}):
		return &Fault{"2", "holds 1 and 2. In R's coding 1 is censored and 2 an event; for that add --event 2. If they are competing kinds of event, choose one with --event"}
	case slices.Equal(cells, []string{"f"}):
		return &Fault{"f", "holds only F, which could mean false or failed; if failed, add --event F"}
	case len(kinds) > 1, unknown != nil && len(cells) > 2:
		return &Fault{slices.Concat(unknown, kinds[min(1, len(kinds)):])[0], fmt.Sprintf("holds %s. Unless one is a slip, these are several kinds of event, or competing risks: choose one with --event VALUE, "+
			"and the others count as censored, or repeat --event for the time to the first of any", listed)}
	case unknown != nil:
		return &Fault{unknown[0], fmt.Sprintf("holds %s; say which value is the event with --event VALUE, or write 1 for an event and 0 for none", listed)}
	}
	return nil
}

func (r *Reading) choose(cells, events []string) error {
	for _, cell := range cells {
		r.Sides[cell] = Unsided
	}
	for _, event := range events {
		if _, found := r.Sides[Fold(event)]; !found {
			return &Fault{Message: fmt.Sprintf("has no %q; give --event one of: %s", event, strings.Join(cells[:min(len(cells), 8)], ", "))}
		}
		r.Sides[Fold(event)] = Exact
	}
	for _, cell := range cells {
		m, isWord := wordOf(cell, cells)
		switch {
		case r.Sides[cell] == Exact:
		case isWord && m.Side != Exact:
			r.Sides[cell] = m.Side
		case m.event != "", len(cells) > 2 && cell != "0":
			r.Others = append(r.Others, cell)
		}
	}
	return nil
}

// remarks reads a laboratory's qualifiers. U is for undetected, and UJ for that with an estimated limit.
func (r *Reading) remarks(cells []string) {
	for _, cell := range cells {
		m, known := words[cell]
		switch {
		case cell == "u" || cell == "uj":
			r.Sides[cell] = Below
		case known && len(cell) > 1, strings.ContainsAny(cell, "<>=") && known:
			r.Sides[cell] = m.Side
		case cell != "":
			r.Others = append(r.Others, cell)
		}
	}
}

// Speaks reports whether some cells can only be about censoring, whatever their header.
func Speaks(cells []string) bool {
	telling := func(cell string) bool {
		return strings.Contains(cell, "censored") || strings.HasPrefix(cell, "susp") || strings.ContainsAny(cell, "<>") || cell == "alive" || strings.HasSuffix(cell, "detect")
	}
	return slices.ContainsFunc(cells, telling) && !slices.ContainsFunc(cells, func(cell string) bool { _, known := words[cell]; return !known && cell != "" })
}

// Contrasts reports whether some cells are words for an event and for outlasting it, such as failed and running, or F and C.
func Contrasts(cells []string) bool {
	var hasEvent, hasNone bool
	for _, cell := range cells {
		m, isWord := wordOf(cell, cells)
		if !isWord {
			return false
		}
		hasEvent, hasNone = hasEvent || m.event != "" || cell == "f" || cell == "event", hasNone || m.Side == Above || m.Side == Unsided
	}
	return hasEvent && hasNone
}

// Resembles reports whether some cells could be a status: small whole numbers, or some word for one.
func Resembles(cells []string) bool {
	isKnown := func(cell string) bool {
		_, isWord := wordOf(cell, cells)
		_, isTruth := truthOf(cell, cells)
		return isWord && cell != "left" && cell != "right" && (len(cell) > 2 || len(cells) == 2) || isTruth && cell != "1"
	}
	return slices.ContainsFunc(cells, isKnown) || slices.Equal(cells, []string{"1"}) || slices.Equal(cells, []string{"1", "2"})
}
