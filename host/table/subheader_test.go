package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const (
	lifeNames = "site,hours,state\n"
	lifeRows  = "A,5,failed\nA,7,running\nB,9,failed\n"
	lifeTable = "site=A|A|B hours=5|7|9 state=failed|running|failed"
)

// inBothForms returns comma-separated text as it is, and as a workbook.
func inBothForms(t *testing.T, text string) map[string]string {
	cells := map[string]any{}
	for i, line := range strings.Split(text, "\n") {
		for j, cell := range strings.Split(line, ",") {
			cells[fmt.Sprintf("%c%d", 'A'+j, i+1)] = cell
		}
	}
	return map[string]string{"line": text, "row": workbook(t, cells)}
}

func TestARowOfUnitsIsRefusedAsOne(t *testing.T) {
	for _, text := range []string{
		"t,n,c\nh,-,mg/L\n1,2,3\n4,5,6\n",
		"w,h\n(kg),(m)\n60,1.7\n",
		"w\n[bushels]\n60\n",
		"a,b,c\n°C,m/s²,µg m-3\n1,2,3\n",
		"day,dead\ndd/mm/yyyy,%\n01/02/2021,5\n",
		"c,g\nmg/L,\n<0.5,a\n<1,a\n2,b\n",
		"w,sex\nkg,m\n60,m\n70,f\n",
		lifeNames + ",h,\n" + lifeRows,
		lifeNames + "n/a,hours,-\n" + lifeRows,
	} {
		for unit, file := range inBothForms(t, text) {
			_, err := Read(strings.NewReader(file), "f", Options{})
			refusal(t, err, "f "+unit+" 2 looks like a row of units")
		}
	}
	for text, want := range map[string]string{
		"site hours state\n (h)\nA 5 failed\nB 7 failed\n":  "f line 2 looks like a row of units",
		"Trial 7\n\n" + lifeNames + "-,h,-\n" + lifeRows:    "f line 4 looks like a row of units",
		"Unit,Life,Life\n" + lifeNames + ",h,\n" + lifeRows: "f line 3 looks like a row of units",
	} {
		_, err := Read(strings.NewReader(text), "f", Options{})
		refusal(t, err, want)
	}
}

func TestARowWithNoUnitThatMattersIsPassedOver(t *testing.T) {
	reader := Reader{Needs: func(header string) bool { return header != "hours" }}
	for _, units := range []string{",-,\n", "---,---,---\n", "-,h,-\n"} {
		for unit, file := range inBothForms(t, lifeNames+units+lifeRows) {
			got, err := reader.Read(strings.NewReader(file), "f")
			if err != nil || show(got) != lifeTable || !slices.Contains(got.Notes, "f "+unit+" 2 was taken for a row of units, and passed over") {
				t.Errorf("%q: got %v, %v", units, got, err)
			}
		}
	}
}

func TestTitlesOfGroupsArePassedOver(t *testing.T) {
	for _, titles := range []string{"Unit,Life,\n", "Unit,,Life\n", "Unit,Life,Life\n", ",Life,\n", "2020,2021,2021\n"} {
		for unit, file := range inBothForms(t, titles+lifeNames+lifeRows) {
			if got := reads(t, file, lifeTable); !slices.Contains(got.Notes, "f: what is above "+unit+" 2 was taken for a title") {
				t.Errorf("%q: the notes are %q", titles, got.Notes)
			}
		}
	}
	reads(t, "Values,,Details\ny,x,g\n1,2,a\n3,4,b\n", "y=1|3 x=2|4 g=a|b")
}

func TestAnyOtherHeaderOfTwoRowsIsRefusedAsOne(t *testing.T) {
	for _, text := range []string{
		"Place,Time,Outcome\n" + lifeNames + lifeRows,
		"site,Life,\n,age,state\n" + lifeRows,
		"Control,,Treated,\ndead,n,dead,n\n1,9,2,9\n",
		"yield,area\nbushels,roods\n1,2\n",
	} {
		for unit, file := range inBothForms(t, text) {
			_, err := Read(strings.NewReader(file), "f", Options{})
			refusal(t, err, "f: "+unit+"s 1 and 2 look like a header of two rows")
			refusal(t, err, "--skip 1")
		}
	}
	if got, err := Read(strings.NewReader("Place,Time,Outcome\n"+lifeNames+lifeRows), "f", Options{Skip: 1}); err != nil || show(got) != lifeTable {
		t.Errorf("with --skip: got %v, %v", got, err)
	}
}

func TestABadFirstRowIsKept(t *testing.T) {
	texts := []string{"x\n-\n1\n", "x,y\n-,-\n1,-\n2,3\n", "id,x\nA,-\nB,1\n", "id,x\nA,spilt\nB,1\n", "a,b\nh,kg\nx,y\n", "x,y\nh,1\n2,3\n"}
	for _, bad := range []string{"<0.5", "(<0.5)", "ND", "n.d.", "n/d", "missing", "(missing)", "n/a", "about 5", "not detected", "M", "?", "5 kg"} {
		texts = append(texts, "x\n"+bad+"\n1\n2\n", "x,y\n"+bad+","+bad+"\n1,2\n", "x,y,\n"+bad+",-,\n1,2,\n", lifeNames+"C,"+bad+",lost\n"+lifeRows)
	}
	for _, text := range texts {
		for _, file := range inBothForms(t, text) {
			got, err := Read(strings.NewReader(file), "f", Options{})
			if err != nil || got.Len() != strings.Count(text, "\n")-1 || got.Notes != nil {
				t.Errorf("%q: got %v, %v", text, got, err)
			}
		}
	}
}
