package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	elapsed = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)

	// literal matches what a format shows as it is, its colours and conditions, and the fraction of a second.
	literal = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	seconds = regexp.MustCompile(`(?i)s[.,]0+`)
)

// showsDate reports whether a number format is of a date or a time. With no code it is built in.
func showsDate(id, code string) bool {
	if code == "" {
		n, _ := strconv.Atoi(id) // 0 is the general format
		return 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58 || 71 <= n && n <= 81
	}
	code = seconds.ReplaceAllString(literal.ReplaceAllString(elapsed.ReplaceAllString(code, "$1"), ""), "s")
	code, _, _ = strings.Cut(strings.ToLower(code), ";")
	return strings.ContainsAny(code, "ymdhs") && !strings.ContainsAny(code, "0#?")
}

// date writes a count of days as in 2024-05-01, 2024-05-01 13:30:00 or 13:30:00.
func (b *Book) date(days float64) string {
	const last = 2958466 // the year 10000
	if !(days >= 0 && days < last) {
		return fmt.Sprintf("day %g", days)
	}
	origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // Excel takes 1900 for a leap year
		origin = origin.AddDate(0, 0, 1)
	}
	whole, part := math.Modf(days)
	when := origin.AddDate(0, 0, int(whole)).Add(time.Duration(math.Round(part*24*60*60)) * time.Second)
	switch {
	case whole == 0:
		return when.Format(time.TimeOnly)
	case part == 0:
		return when.Format(time.DateOnly)
	}
	return when.Format(time.DateTime)
}
