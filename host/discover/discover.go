// Package discover finds the program behind a model's name. It starts nothing.
package discover

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// prefix comes before a model's name in the name of its program.
const prefix = "fidhost-"

// Plugin is how to start a model's program.
type Plugin struct {
	Name    string
	Command []string // the program and its arguments
	Dir     string   // where to run it; empty for the current directory
	SHA256  []string // the checksums that its files must have, in lower-case hexadecimal
}

// Search is the places to look, in order: the plugins that are named, then Dirs,
// then the directory of the running executable, then PATH.
type Search struct {
	Named map[string]Plugin
	Dirs  []string
}

// Find returns the plugin for a model, or a [core.InputError] that lists the others.
func (s Search) Find(name string) (Plugin, error) {
	if plugin, ok := s.Named[name]; ok {
		return plugin, nil
	}
	if core.ValidName(name) {
		for _, dir := range s.dirs() {
			if program, err := exec.LookPath(filepath.Join(dir, prefix+name)); err == nil {
				return Plugin{Name: name, Command: []string{program}}, nil
			}
		}
	}
	others := "no model is installed"
	if names := s.Names(); len(names) > 0 {
		others = "the models installed are: " + strings.Join(names, ", ")
	}
	return Plugin{}, core.Refuse("unknown model %q; %s. To add one, put its program %sNAME beside fidhost, on PATH, or in the config file's plugin_dirs",
		name, others, prefix)
}

// Names returns the name of every model that can be found, in order.
func (s Search) Names() []string {
	names := slices.Collect(maps.Keys(s.Named))
	for _, dir := range s.dirs() {
		entries, _ := os.ReadDir(dir) // PATH often lists directories that do not exist
		for _, entry := range entries {
			name, ok := strings.CutPrefix(entry.Name(), prefix)
			if runtime.GOOS == "windows" {
				name = strings.TrimSuffix(name, filepath.Ext(name))
			}
			if !ok || !core.ValidName(name) {
				continue
			}
			if _, err := exec.LookPath(filepath.Join(dir, entry.Name())); err == nil {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// dirs leaves out relative directories, so that where a user happens to stand
// never decides which program runs.
func (s Search) dirs() []string {
	dirs := slices.Clone(s.Dirs)
	if self, err := os.Executable(); err == nil {
		if target, err := filepath.EvalSymlinks(self); err == nil {
			dirs = append(dirs, filepath.Dir(target))
		}
	}
	dirs = append(dirs, filepath.SplitList(os.Getenv("PATH"))...)
	return slices.DeleteFunc(dirs, func(dir string) bool { return !filepath.IsAbs(dir) })
}
