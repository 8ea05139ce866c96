// Package dates reads dates as people write them, and counts them in days.
package dates

import (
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
)

var (
	withClock = regexp.MustCompile(`^(.*?\d)[T :]\s*(\d\d?:\d\d.*)$`)
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$`)
	yearLast  = regexp.MustCompile(`^(\d\d?)(?:[/.](\d\d?)[/.](\d\d|\d{4})|-(\d\d?)-(\d{4}))$`) // 21-03-04 may start with its year
	dayMonth  = regexp.MustCompile(`^(\d\d?)[-. ]*(\pL{3,})[-., ]*(\d\d|\d{4})$`)
	monthDay  = regexp.MustCompile(`^(\pL{3,})[. ]+(\d\d?),? +(\d{4})$`)

	clocks = []string{"15:04:05", "15:04", "15:04:05Z07:00", "15:04Z07:00", "15:04:05Z0700", "15:04:05UTC", "3:04:05PM", "3:04PM"}

	errNoDate = errors.New("is not a date, such as 2024-05-31")
)

// Looks reports whether text has the form of a date, be it a real one or not.
func Looks(text string) bool {
	date, _ := cutClock(text)
	year, _, _ := fields(date, DayFirst)
	return year != ""
}

// HasDots reports whether a date is written as 31.05.2024, which is day first wherever it is used.
func HasDots(text string) bool {
	date, _ := cutClock(text)
	return yearLast.MatchString(date) && strings.Contains(date, ".")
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
	if m := withClock.FindStringSubmatch(text); m != nil {
		return m[1], m[2]
	}
	return text, ""
}

// fields returns the numbers of a date, or nothing if it has no known form.
func fields(date string, order Order) (year, month, day string) {
	if m := yearFirst.FindStringSubmatch(date); m != nil {
		return m[1], m[2], m[3]
	}
	if m := yearLast.FindStringSubmatch(date); m != nil && order == MonthFirst {
		return m[3] + m[5], m[1], m[2] + m[4]
	} else if m != nil {
		return m[3] + m[5], m[2] + m[4], m[1]
	}
	if m := dayMonth.FindStringSubmatch(date); m != nil && monthOf(m[2]) != "" {
		return m[3], monthOf(m[2]), m[1]
	}
	if m := monthDay.FindStringSubmatch(date); m != nil && monthOf(m[1]) != "" {
		return m[3], monthOf(m[1]), m[2]
	}
	return "", "", ""
}

func monthOf(name string) string {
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
