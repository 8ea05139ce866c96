package table

import (
	"slices"

	"github.com/fidhost/fidhost/core"
)

// leastWitnesses is how many columns must show that a row of words is not data. One may be a bad value.
const leastWitnesses = 2

// subheader is a record under the header that is not data: units, or a second row of names.
// The zero value says that there is none.
type subheader struct {
	record
	isNames bool
	isSure  bool // each cell is a unit, a dash or empty
}

// subheaderOf looks at the first of the records that lie under a header.
func subheaderOf(records []record, width int) subheader {
	for len(records) > 0 && records[0].isComment() {
		records = records[1:]
	}
	if len(records) < 2 || slices.ContainsFunc(records[0].cells, isValue) {
		return subheader{}
	}
	r := records[0]
	var overValues, witnesses int
	hasUnit, allWords := false, len(r.cells) == width
	for j, cell := range r.cells {
		c := surveyOf(records[1:], j, cell)
		if c.hasCell && cell != "" && (c.isValues || !isDash(cell) && !isUnit(cell)) {
			return subheader{} // it is a label, or a code for a missing value
		}
		if c.isValues {
			overValues++
		}
		if isWord(cell) && (c.isValues || c.repeats) {
			witnesses++
		}
		hasUnit = hasUnit || isUnit(cell) && (c.isValues || len(r.cells) != width)
		allWords = allWords && (isWord(cell) || cell == "")
	}
	units, dashes := r.count(isUnit), r.count(isDash)
	switch onlyUnits := units+dashes == r.filled(); {
	case onlyUnits && (hasUnit || units == 0 && overValues > 0 && width > 1):
		return subheader{record: r, isSure: true}
	case allWords && overValues > 0 && witnesses >= leastWitnesses:
		return subheader{record: r, isNames: true}
	case hasUnit && len(r.cells) == width:
		return subheader{record: r}
	}
	return subheader{}
}

// survey is what a column has in a file's first rows.
type survey struct {
	isValues bool // more than words
	repeats  bool // some word comes twice, as the levels of a factor do
	hasCell  bool // the one that was asked about
}

func surveyOf(rows []record, col int, cell string) (s survey) {
	lead, seen := 0, map[string]bool{}
	for _, r := range rows {
		if col >= len(r.cells) {
			continue
		}
		other := r.cells[col]
		if s.hasCell = s.hasCell || other == cell; isValue(other) {
			lead++
		} else if isWord(other) {
			s.repeats, seen[other] = s.repeats || seen[other], true
			lead--
		}
	}
	s.isValues = lead > 0
	return s
}

// titlesGroups reports whether the first record has titles of groups of columns, and the next a name for
// each column. A title is repeated over its group, or leaves the rest of it empty.
func titlesGroups(records []record, width int) bool {
	titles, names := records[0].cells, subheaderOf(records[1:], width)
	if len(titles) != width || !names.isNames {
		return false
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(names.cells))); len(distinct) < width || distinct[0] == "" {
		return false
	}
	for j := 1; j < width; j++ {
		if titles[j] == "" || titles[j] == titles[j-1] {
			return true
		}
	}
	return false
}

// passOver notes a subheader that can be left out, and refuses any other. The unit of a column that is
// read cannot be: it may show that a weight is no frequency, or that two ends are on different scales.
func (t *Table) passOver(s subheader, header int) error {
	if s.isNames {
		return core.Refuse("%s: %ss %d and %d look like a header of two rows; leave one row, with a different name for each column. "+
			"If %[2]s %[4]d of the data has those names, add --skip %[5]d. If it has units, delete it; if it is data, correct its values", t.Source, t.unit, header, s.place, s.place-1)
	}
	for j, cell := range s.cells {
		if isUnit(cell) && (!s.isSure || len(s.cells) != len(t.Header) || t.isNeeded(j)) {
			return core.Refuse("%s looks like a row of units, such as %.40q, and not data; delete it. A unit may go in its column's name, as in \"time (days)\"", t.at(s.place), cell)
		}
	}
	t.note("%s was taken for a row of units, and passed over", t.at(s.place))
	return nil
}
