// Package dates reads dates as people write them, and counts them in days.
package dates

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Order says which comes first in a date such as 03/04/2021.
type Order string

// The orders.
const (
	DayFirst   Order = "day-first"
	MonthFirst Order = "month-first"
	YearFirst  Order = "year-first"
)

var (
	withClock = regexp.MustCompile(`^(.*?[\d日])(?:[T :]|,| at)\s*(\d\d?:\d\d.*)$`)
	weekday   = regexp.MustCompile(`(?i)^(mon|tue|wed|thu|fri|sat|sun)\pL*[.,]? +`)

	compact   = regexp.MustCompile(`^(19\d\d|20\d\d|9999)(0[1-9]|1[0-2])([0-3]\d)(?:\.0+)?$`)
	yearFirst = regexp.MustCompile(`^(\d{4}) ?[-/. 年] ?(\d\d?|\pL{3,}\.?) ?[-/. 月] ?(\d\d?)[.日]?$`)
	numeric   = regexp.MustCompile(`^(\d\d?) ?[-/.] ?(\d\d?) ?[-/.] ?(\d\d|\d{4})\.?$`) // whose order is open
	dayMonth  = regexp.MustCompile(`^(\d\d?)(?:st|nd|rd|th)?[-./ ]*(?:of )?(\pL{3,})[-./, ]*(\d\d|\d{4})$`)
	monthDay  = regexp.MustCompile(`^(\pL{3,})[-./ ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4})$`)

	clocks = []string{"15:04:05", "15:04", "15:04:05Z07:00", "15:04Z07:00", "15:04:05Z0700", "15:04:05Z07", "15:04:05UTC", "3:04:05PM", "3:04PM"}

	errNoDate = errors.New("is not a date, such as 2024-05-31")
)

// ErrPlaceholder is the fault of a date such as 9999-12-31, which databases write for none.
var ErrPlaceholder = errors.New("stands for no date")

// The years outside which a date is a placeholder.
const firstYear, lastYear = 2, 2500

// Looks reports whether text has the form of a date, be it a real one or not.
func Looks(text string) bool {
	date, _ := cutClock(text)
	year, _, _ := fields(date, DayFirst)
	return year != ""
}

// HasDots reports whether a date is written as 31.05.2024, which is day first wherever it is used.
func HasDots(text string) bool {
	date, _ := cutClock(text)
	return numeric.MatchString(date) && strings.Contains(date, ".")
}

// IsOpen reports whether a date's form leaves its order open, and whether it could also start with its year.
func IsOpen(text string) (isOpen, hasShortYear bool) {
	date, _ := cutClock(text)
	m := numeric.FindStringSubmatch(date)
	return m != nil, m != nil && len(m[1]) == 2 && len(m[3]) == 2
}

// IsCompact reports whether a number is a day of the calendar, as 20240531 is.
func IsCompact(text string) bool {
	if !compact.MatchString(text) {
		return false
	}
	_, err := Days(text, YearFirst)
	return err == nil || errors.Is(err, ErrPlaceholder)
}

// Days returns the days since 1970. Its error completes a sentence that starts with the text.
func Days(text string, order Order) (float64, error) {
	const day = 24 * 60 * 60
	date, clock := cutClock(text)
	year, month, dayOfMonth := fields(date, order)
	if year == "" {
		return 0, errNoDate
	}
	layout := "2006 1 2"
	if len(year) == 2 {
		layout = "06 1 2"
	}
	when, err := time.Parse(layout, year+" "+month+" "+dayOfMonth)
	if err != nil {
		return 0, errors.New("is no day of the calendar, if read " + string(order))
	}
	if when.Year() < firstYear || when.Year() > lastYear {
		return 0, ErrPlaceholder
	}
	if clock == "" {
		return float64(when.Unix() / day), nil
	}
	for _, layout := range clocks {
		if t, err := time.Parse(layout, strings.ToUpper(strings.ReplaceAll(clock, " ", ""))); err == nil {
			return float64(when.Unix()/day) + t.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)).Seconds()/day, nil
		}
	}
	return 0, errors.New("has a time of day that cannot be read")
}

func cutClock(text string) (date, clock string) {
	if text != "" && text[0] > '9' {
		text = weekday.ReplaceAllString(text, "")
	}
	if !strings.Contains(text, ":") {
		return text, ""
	}
	if m := withClock.FindStringSubmatch(text); m != nil {
		return m[1], m[2]
	}
	return text, ""
}

// fields returns the numbers of a date, or nothing if it has no known form.
func fields(date string, order Order) (year, month, day string) {
	if m := yearFirst.FindStringSubmatch(date); m != nil && monthOf(m[2]) != "" {
		return m[1], monthOf(m[2]), m[3]
	}
	if m := compact.FindStringSubmatch(date); m != nil {
		return m[1], m[2], m[3]
	}
	m := cmp.Or(groups(numeric, date), groups(dayMonth, date))
	switch {
	case m == [3]string{}:
		m = groups(monthDay, date)
		m[0], m[1] = m[1], m[0]
	case order == YearFirst && len(m[2]) == 2:
		m[0], m[2] = m[2], m[0]
	case order == MonthFirst && numeric.MatchString(date):
		m[0], m[1] = m[1], m[0]
	}
	if monthOf(m[1]) == "" {
		return "", "", ""
	}
	return m[2], monthOf(m[1]), m[0]
}

func groups(form *regexp.Regexp, date string) (found [3]string) {
	if m := form.FindStringSubmatch(date); m != nil {
		copy(found[:], m[1:])
	}
	return found
}

// monthOf returns the number of a month that is given by that or by its name, or else nothing.
func monthOf(name string) string {
	if name = strings.TrimSuffix(name, "."); len(name) <= 2 {
		return name
	}
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), strings.ToLower(name)) {
			return strconv.Itoa(int(month))
		}
	}
	return ""
}

// Write returns the date so many days after the start of 1970, as in 2021-01-05.
func Write(days float64) string {
	return time.Unix(0, 0).UTC().AddDate(0, 0, int(days)).Format(time.DateOnly)
}
