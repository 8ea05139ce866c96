package host

import (
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"
)

// Gob matches fields by name, and drops in silence one that it cannot match. So a field of a saved
// fit may never be renamed, removed or given another kind.
func TestASavedFitLosesNoField(t *testing.T) {
	now := map[string]bool{}
	var walk func(path string, of reflect.Type)
	walk = func(path string, of reflect.Type) {
		switch of.Kind() {
		case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
			walk(path, of.Elem())
		case reflect.Struct:
			for field := range of.Fields() {
				if field.IsExported() && !isNeverSaved[path+"."+field.Name] {
					walk(path+"."+field.Name, field.Type)
				}
			}
		case reflect.Func:
		default:
			now[fmt.Sprint(path, " ", of.Kind())] = true
		}
	}
	walk("", reflect.TypeFor[record]())

	const list = "testdata/fit-fields.txt"
	released, err := os.ReadFile(list)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(released)) {
		if line = strings.TrimSpace(line); !now[line] {
			t.Errorf("a saved fit has lost %s", line)
		}
		delete(now, line)
	}
	for field := range now {
		t.Errorf("add to %s: %s", list, field)
	}
}

var isNeverSaved = map[string]bool{".Settings.New": true}
