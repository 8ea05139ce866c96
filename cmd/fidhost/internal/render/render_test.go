package render

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

func awkward() *host.Result {
	return &host.Result{
		Model: core.Description{Name: "m"}, Method: "exact", Settings: host.Defaults(),
		Data: host.Data{Source: "a\x1b[2J.csv", Rows: 2, Units: 1200, Columns: map[string]string{"x": "n"}},
		Tables: []host.Table{{Name: "parameters", Title: "Parameters", Keys: 1, Columns: []core.Column{
			{Name: "name", Texts: []string{`a "b", c`, "d"}},
			{Name: "estimate", Numbers: []float64{1234.56789, math.NaN()}},
			{Name: "lower", Numbers: []float64{1230.01, math.Inf(-1)}},
			{Name: "upper", Numbers: []float64{1239.99, math.Inf(1)}},
		}}},
	}
}

func TestJSONHoldsEveryNumber(t *testing.T) {
	var out strings.Builder
	if err := JSON(&out, awkward()); err != nil {
		t.Fatal(err)
	}
	var got struct{ Tables map[string][]map[string]any }
	if err := json.Unmarshal([]byte(out.String()), &got); err != nil {
		t.Fatal(err)
	}
	want := []map[string]any{
		{"name": `a "b", c`, "estimate": 1234.56789, "lower": 1230.01, "upper": 1239.99},
		{"name": "d", "estimate": nil, "lower": "-Inf", "upper": "Inf"},
	}
	if !reflect.DeepEqual(got.Tables["parameters"], want) {
		t.Errorf("got %v, want %v", got.Tables, want)
	}
}

func TestCSV(t *testing.T) {
	var out strings.Builder
	want := "name,estimate,lower,upper\n\"a \"\"b\"\", c\",1234.56789,1230.01,1239.99\nd,,-Inf,Inf\n"
	if err := CSV(&out, awkward().Tables[0]); err != nil || out.String() != want {
		t.Errorf("got %q (%v), want %q", out.String(), err, want)
	}
}

func TestText(t *testing.T) {
	var out strings.Builder
	want := `Model: m
Data:  a�[2J.csv, 1,200 units in 2 rows; read: x=n

Parameters:
      name  estimate          95% limits
  a "b", c   1234.57  1230.01 to 1239.99
         d         -     -Inf to     Inf

Computed without sampling, by the exact method.
`
	if err := Text(&out, awkward(), false); err != nil || out.String() != want {
		t.Errorf("got (%v)\n%s\nwant\n%s", err, out.String(), want)
	}
}

func TestRounded(t *testing.T) {
	for _, c := range []struct {
		x      float64
		places int
		want   string
	}{
		{0.12345, 3, "0.123"},
		{0, 3, "0"},
		{0.00002, 3, "2e-05"},
		{1.23412e-9, 12, "1.234e-09"},
		{123456.7, -2, "123457"},
		{1.23456e12, -9, "1.235e+12"},
	} {
		if got := rounded(c.x, c.places, 1); got != c.want {
			t.Errorf("%g to %d places is %s, want %s", c.x, c.places, got, c.want)
		}
	}
}
