package table

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
)

func TestReadsTheSameTable(t *testing.T) {
	for name, text := range map[string]string{
		"plain":           "a,b\n1,2\n3,4\n",
		"Windows":         "\ufeffa,b\r\n1,2\r\n3,4",
		"quotes":          `"a","b"` + "\n\"1\",2\n3,4\n",
		"spaces":          " a , b \n 1 ,2\n3,\t4\n",
		"empty rows":      "\na,b\n\n1,2\n,\n3,4\n\n",
		"UTF-16 with BOM": "\xff\xfea\x00,\x00b\x00\n\x001\x00,\x002\x00\n\x003\x00,\x004\x00",
	} {
		got, err := Read(strings.NewReader(text), "f")
		if err != nil || !reflect.DeepEqual(append(got.Columns, got.Header), [][]string{{"1", "3"}, {"2", "4"}, {"a", "b"}}) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":              "f is empty",
		"a,b\n":         "no rows",
		"a,b\n1,2\n3\n": "f line 3: the row has 1 cells and the header 2",
		"a\n1,5\n":      "decimal point",
		"a\n\"1\n":      "f line 2",
	} {
		_, err := Read(strings.NewReader(text), "f")
		if _, ok := errors.AsType[*core.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a refusal with %q", text, err, want)
		}
	}
}
