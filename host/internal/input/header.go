package input

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

var (
	bracketed = regexp.MustCompile(`\(.*\)$|\[.*\]$`)

	// ornament is what a header may have beside a name and a unit: "number of", and spacing.
	ornament = regexp.MustCompile(`(?i)^(#|no\.|number)\s*of\b|[\s_.#-]+`)

	wordBreak = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	word      = regexp.MustCompile(`[\pL\pN]+`)

	isShare = regexp.MustCompile(`(?i)[%‰]|\b(per ?cent(age)?|pct|proportion|fraction|share|rate|ratio|per)\b`).MatchString

	// isMeasure matches the units of what is measured or scaled, and so is no count.
	isMeasure = regexp.MustCompile(`(?i)^[(\[]\s*(in )?([kmcnµμu]?(g|m|l|s|hz|pa|v|w|j|mol)[23²³]?|lbs?|oz|st|t|tons?|tonnes?|(kilo)?grams?|pounds?|in|inch(es)?|ft|mi|ha|` +
		`sec(ond)?s?|min(ute)?s?|h|hrs?|hours?|d|days?|weeks?|months?|y|yrs?|years?|°.*|[$€£]|usd|eur|gbp|k|thousands?|millions?|'?000'?s?|1,?000s?|[x×] ?10.*|log.*|\S+/\S+)\s*[)\]]$`).MatchString

	isTally = regexp.MustCompile(`(?i)^[(\[]\s*(n|no\.?|nr\.?|#|number|count|units?|pcs)\s*[)\]]$`).MatchString
)

// unitOf returns what a header has in brackets at its end, with them.
func unitOf(header string) string { return bracketed.FindString(header) }

// isSimple reports whether a name is one word of ASCII in lower case, which spares the patterns
// a file of many columns.
func isSimple(name string) bool {
	for _, b := range []byte(name) {
		if (b < 'a' || b > 'z') && (b < '0' || b > '9') {
			return false
		}
	}
	return true
}

func bare(name string) string {
	if isSimple(name) && !strings.HasPrefix(name, "number") {
		return name
	}
	return strings.ToLower(ornament.ReplaceAllString(bracketed.ReplaceAllString(name, ""), ""))
}

// suggests reports whether a header is another way to name a role.
func suggests(header string, role core.Role) bool {
	header = bare(header)
	return header == bare(role.Name) || slices.ContainsFunc(role.Synonyms, func(name string) bool { return header == bare(name) })
}

// wordsOf returns a header's words in lower case, with a space around each.
func wordsOf(header string) string {
	if isSimple(header) {
		return " " + header + " "
	}
	return " " + strings.Join(word.FindAllString(strings.ToLower(wordBreak.ReplaceAllString(header, "$1 $2")), -1), " ") + " "
}

// mentions reports whether a header has any of some words or phrases.
func mentions(header string, phrases ...string) bool {
	words := wordsOf(header)
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(words, wordsOf(phrase)) })
}

// unsuited says what a header shows its column to be, if that cannot play a role. Otherwise it is empty.
func unsuited(header string, role core.Role) string {
	switch unit := unitOf(header); {
	case (role.Kind == core.Count || role.Kind == core.Indicator) && (isShare(wordsOf(header)) || strings.ContainsAny(header, "%‰")):
		return "percentages or rates, and not counts; give the numbers that they came from"
	case role.Kind == core.Count && isMeasure(unit) && !strings.EqualFold(unit, "(m)"), // which is as often males
		role.Name == core.FreqRole().Name && unit != "" && !isTally(unit):
		return "a measurement, and not a count; give the numbers of units"
	}
	return ""
}
