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

// clock returns a fraction of a day to the microsecond. Some programs save only 15 digits of a
// date, so a time that is within their error of a whole millisecond is taken for that.
func clock(part float64) time.Duration {
	const day, savingError = float64(24 * time.Hour), 5 * time.Microsecond
	exact := time.Duration(part * day)
	if near := exact.Round(time.Millisecond); (exact - near).Abs() < savingError {
		return near
	}
	return exact.Round(time.Microsecond)
}

// date writes a count of days as in 2024-05-01, 2024-05-01 13:30:00.25 or 13:30:00.
func (b *Book) date(days float64) string {
	const last = 2958466       // the year 10000
	const fraction = ".999999" // of a second, if there is one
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
	when := origin.AddDate(0, 0, int(whole)).Add(clock(part))
	switch {
	case whole == 0:
		return when.Format(time.TimeOnly + fraction)
	case part == 0:
		return when.Format(time.DateOnly)
	}
	return when.Format(time.DateTime + fraction)
}
