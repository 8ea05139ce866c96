package table

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// isDash matches what stands under a column that has no unit.
	isDash = regexp.MustCompile(`^[(\[]?[-–—−]+[)\]]?$`).MatchString

	// startsValue matches a number, a date or a censored value, such as <0.5, (12) or about 5.
	startsValue = regexp.MustCompile(`(?i)^[(\[]?([<>≤≥~≈=]+|about|approx\.?|ca?\.|over|under|(less|more) than)?\s*[-+−.]?\d`).MatchString

	// isNoValue matches what people write in place of a value. M is missing, and T a trace.
	isNoValue = regexp.MustCompile(`^[(\[]?(M|T|N[MS]|(?i:n[./ ]?[adr]\.?|n[./][ms]\.?|<? ?(bdl|blq|l?lo[dq])|(not|no|below|above) .*|` +
		`missing|unknown|none|nil|lost|trace|pending|censored|error|invalid))[)\]]?$`).MatchString

	isBracketed = regexp.MustCompile(`^(\(.+\)|\[.+\])$`).MatchString

	// isSimpleUnit matches one unit, with any power.
	isSimpleUnit = regexp.MustCompile(`(?i)^(\d*[kmcdnpµμug]?(g|m|l|s|hz|pa|v|w|wh|j|n|a|mol|bar|gy|sv|bq|ohms?|Ω)|` +
		`(kilo|milli|centi|micro)?(gram|met(er|re)|lit(er|re)|sec(ond)?)s?|(min(ute)?|h|hr|hour|day|wk|week|mo|month|yr|year)s?|d|y|` +
		`(lb|pound|ton|tonne|mile|acre|gal|cycle|unit|count|cell|degree|thousand|million)s?|oz|t|in|inch(es)?|ft|feet|mi|ha|k?cal|k?psi|atm|mmhg|rpm|bpm|mph|db|` +
		`[°º]\pL?|deg|[cfk]|deg[cf]|[%‰]|percent|pp[mbt]|iu|u|cfu|ntu|pcs|[$€£]|usd|eur|gbp|dd|yy(yy)?|hh:mm(:ss)?)(\^?-?[1-3]|⁻?[¹²³])?$`).MatchString
)

// isValue reports whether a cell is a number, or something else that a row has and a header does not.
func isValue(cell string) bool { return IsNumber(cell) || startsValue(cell) || Unreadable(cell) != "" }

// isWord reports whether a cell could be a name or a unit.
func isWord(cell string) bool {
	return !isValue(cell) && !IsMissing(cell) && !isNoValue(cell) && !isDash(cell) && strings.Trim(cell, "?*") != ""
}

// isUnit reports whether a cell is a unit, as h, mg/L and (bushels) are.
func isUnit(cell string) bool {
	parts := strings.FieldsFunc(strings.Replace(cell, " per ", "/", 1), func(r rune) bool { return strings.ContainsRune("/·*. ", r) })
	isOther := func(part string) bool { return !isSimpleUnit(part) }
	return isWord(cell) && (isBracketed(cell) || len(parts) > 0 && !slices.ContainsFunc(parts, isOther))
}
