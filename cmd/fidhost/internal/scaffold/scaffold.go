// Package scaffold writes a new plugin's project: a small model that works, a test, a
// README and a config that registers it.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"text/template"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/python"
)

//go:embed go python
var templates embed.FS

// Project is a plugin to start.
type Project struct {
	Name string // of the model
	Dir  string // which must not exist yet
}

// Go writes a project in Go, which builds against the clone of fidhost at sdk.
func (p Project) Go(sdk string) error {
	return p.create("go", p, func(dir string) error { return writeModule(dir, p.Name, sdk) })
}

// Python writes a project for an interpreter to run. It gets its own copy of the Python
// package, so it needs no clone.
func (p Project) Python(interpreter string) error {
	values := map[string]string{"Name": p.Name, "Python": interpreter}
	return p.create("python", values, func(dir string) error { return os.CopyFS(dir, python.Files) })
}

// create fills in a language's templates. It leaves a whole project or none.
func (p Project) create(language string, values any, finish func(dir string) error) (err error) {
	if !core.ValidName(p.Name) {
		return core.Refuse("%q cannot name a model; use lower-case letters, digits, - and _, and start with a letter", p.Name)
	}
	set, err := template.New("").Funcs(template.FuncMap{"quote": strconv.Quote}).ParseFS(templates, path.Join(language, "*.tmpl"))
	if err != nil {
		return err
	}
	if err := os.Mkdir(p.Dir, 0o777); errors.Is(err, fs.ErrExist) {
		return core.Refuse("%s exists already; choose another name, or another directory to work in", p.Dir)
	} else if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, os.RemoveAll(p.Dir))
		}
	}()
	for _, t := range set.Templates() {
		var text bytes.Buffer
		if err := t.Execute(&text, values); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(p.Dir, strings.TrimSuffix(t.Name(), ".tmpl")), text.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return finish(p.Dir)
}
