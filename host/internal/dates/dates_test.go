package dates

import "testing"

func TestEveryFormOfOneDay(t *testing.T) {
	const day = 18690 // R's as.numeric(as.Date("2021-03-04"))
	for text, want := range map[string]float64{
		"2021-03-04": day, "2021/3/4": day, "04/03/2021": day, "4.3.21": day, "04-03-2021": day, "04MAR2021": day, "4-Mar-21": day,
		"4 March 2021": day, "Mar 4, 2021": day, "2021-03-04 18:00:00": day + 0.75, "2021-03-04T08:00:00+02:00": day + 0.25,
		"4/3/2021 6:00 pm": day + 0.75, "04MAR2021:12:00:00": day + 0.5, "1969-12-31": -1,
		"20210304": day, "2021-Mar-04": day, "4. 3. 2021": day, "Thursday, March 4, 2021": day, "Thu 4th March 2021": day, "Mar-04-2021": day,
		"2021年3月4日": day, "2021. 03. 04.": day, "04-03-21": day, "March 4, 2021, 6:00 PM": day + 0.75, "2021-03-04 00:00:21.09375": day + 1.0/4096,
	} {
		if got, err := Days(text, DayFirst); got != want || err != nil || !Looks(text) {
			t.Errorf("%s: got %v and %v, want %v", text, got, err, want)
		}
	}
	if got, _ := Days("03/04/2021", MonthFirst); got != day {
		t.Errorf("month first: got %v", got)
	}
	if got, _ := Days("21/03/04", YearFirst); got != day {
		t.Errorf("year first: got %v", got)
	}
	for _, text := range []string{"", "12", "1.5", "9999-12-31", "99991231", "0001-01-01", "20211304", "2021-02-30", "13/13/2021", "4 Foo 2021", "2021-03-04 25:00"} {
		if got, err := Days(text, DayFirst); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}
