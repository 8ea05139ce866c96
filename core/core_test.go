package core_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
)

// Results are repeated from their seed, so the derivation must never change.
func TestDerive(t *testing.T) {
	// The first 16 bytes of SHA-256 of 01, 15 zero bytes and "chain 0", little-endian.
	if got, want := (core.Seed{1}).Derive("chain 0"), (core.Seed{0xcd6c957d0d49cb92, 0xbe51e17e2a4eb428}); got != want {
		t.Errorf("got %#x, want %#x", got, want)
	}
}

func TestImportRules(t *testing.T) {
	const module = "github.com/fidhost/fidhost/"
	area := func(file string) string { // core, internal, host, cmd or plugins/NAME
		parts := strings.Split(file, "/")
		if parts[0] == "plugins" {
			return path.Join(parts[:2]...)
		} else if strings.Contains(file, "builtin") {
			return "builtin"
		}
		return parts[0]
	}
	allowed := func(from, to string, inTest bool) bool {
		switch {
		case from == to || to == "core", to == "internal" && from != "builtin", from == "builtin" && strings.HasPrefix(to, "plugins/"):
			return true
		case from == "host" || from == "cmd":
			return to == "host" || inTest && (to == "builtin" || strings.HasPrefix(to, "plugins/"))
		}
		return false
	}

	root, checked := os.DirFS(".."), 0
	for _, top := range []string{"core", "internal", "host", "cmd", "plugins"} {
		err := fs.WalkDir(root, top, func(file string, _ fs.DirEntry, err error) error {
			if err != nil || path.Ext(file) != ".go" {
				return err
			}
			parsed, err := parser.ParseFile(token.NewFileSet(), path.Join("..", file), nil, parser.ImportsOnly)
			if err != nil {
				return err
			}
			for _, spec := range parsed.Imports {
				imported, _ := strconv.Unquote(spec.Path.Value)
				if inside, ok := strings.CutPrefix(imported, module); ok {
					if checked++; !allowed(area(file), area(inside), strings.HasSuffix(file, "_test.go")) {
						t.Errorf("%s imports %s", file, inside)
					}
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if checked == 0 {
		t.Error("found no import to check")
	}
}
