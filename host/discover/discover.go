// Package discover finds the program behind a model's name. It starts no plugin.
package discover

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/fidhost/fidhost/core"
)

// prefix comes before a model's name in the name of its program.
const prefix = "fidhost-"

// builtinProgram serves all the built-in models.
const builtinProgram = "fidhost_builtin"

// Plugin is how to start a model's program.
type Plugin struct {
	Name    string
	Command []string // the program and its arguments
	Dir     string   // where to run it; empty for the current directory
	SHA256  []string // the checksums that its files must have, in lower-case hexadecimal

	Preset *Preset // nil if the model is the program's as it stands
}

// Preset makes a new model of a plugin's.
type Preset struct {
	Of      string            // the model whose program to run, if the entry has no command
	Summary string            // empty keeps that model's
	Options map[string]string // its new defaults
	Example []string          // the inputs from which to simulate an example, each as NAME=FORMULA
}

// Search is the places to look, in order: the plugins that are named, then Dirs,
// then the directory of the running executable, then PATH, then the built-in models, and last those that are shipped.
type Search struct {
	Named   map[string]Plugin
	Dirs    []string
	Shipped map[string]Plugin
}

// Find returns the plugin for a model, or a [core.InputError] that lists the others.
func (s Search) Find(name string) (Plugin, error) {
	if plugin, ok := s.Named[name]; ok {
		return s.resolve(plugin)
	}
	if core.ValidName(name) {
		for _, dir := range s.dirs() {
			if program, err := exec.LookPath(filepath.Join(dir, prefix+name)); err == nil {
				return Plugin{Name: name, Command: []string{program}}, nil
			}
		}
	}
	if program, names := builtin(); slices.Contains(names, name) {
		return Plugin{Name: name, Command: []string{program, name}}, nil
	}
	if plugin, ok := s.Shipped[name]; ok {
		s.Shipped = nil
		return s.resolve(plugin)
	}
	others := "no model is installed"
	if names := s.Names(); len(names) > 0 {
		others = "the models installed are: " + strings.Join(names, ", ")
	}
	return Plugin{}, core.Refuse("unknown model %q; %s. To add one, put its program %sNAME beside fidhost, on PATH, or in the config file's plugin_dirs",
		name, others, prefix)
}

// resolve gives a preset the program of the model that it is of, and that one's own presets.
func (s Search) resolve(plugin Plugin) (Plugin, error) {
	if plugin.Preset == nil || plugin.Preset.Of == "" {
		return plugin, nil
	}
	s.Named = maps.Clone(s.Named) // without this entry, which may have its model's name
	delete(s.Named, plugin.Name)
	base, err := s.Find(plugin.Preset.Of)
	if err != nil {
		return base, fmt.Errorf("model %s is made of another: %w", plugin.Name, err)
	}
	preset := *plugin.Preset
	if inner := base.Preset; inner != nil {
		preset.Options = maps.Clone(inner.Options)
		maps.Copy(preset.Options, plugin.Preset.Options)
		if preset.Summary = cmp.Or(preset.Summary, inner.Summary); preset.Example == nil {
			preset.Example = inner.Example
		}
	}
	base.Name, base.Preset = plugin.Name, &preset
	return base, nil
}

// Names returns the name of every model that can be found, in order.
func (s Search) Names() []string {
	_, names := builtin()
	names = slices.AppendSeq(names, maps.Keys(s.Named))
	names = slices.AppendSeq(names, maps.Values(s.installed()))
	for name, plugin := range s.Shipped {
		if slices.Contains(names, plugin.Preset.Of) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Files returns the programs of all the models that can be found, and the paths that their
// arguments would have as files, among which is any script.
func (s Search) Files() []string {
	files := slices.Collect(maps.Keys(s.installed()))
	if program, err := exec.LookPath(filepath.Join(ownDir(), builtinProgram)); err == nil {
		files = append(files, program)
	}
	for _, plugin := range s.Named {
		if len(plugin.Command) == 0 {
			continue // it is a preset
		}
		if program, err := exec.LookPath(plugin.Command[0]); err == nil {
			files = append(files, program)
		}
		for _, path := range plugin.Command[1:] {
			if _, value, ok := strings.Cut(path, "="); ok && strings.HasPrefix(path, "-") { // as in --file=model.R
				path = value
			}
			if !filepath.IsAbs(path) {
				path = filepath.Join(plugin.Dir, path)
			}
			files = append(files, path)
		}
	}
	slices.Sort(files)
	return files
}

// installed returns the model of each program that is named after one, by the program's path.
func (s Search) installed() map[string]string {
	models := map[string]string{}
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
			if program, err := exec.LookPath(filepath.Join(dir, entry.Name())); err == nil {
				models[program] = name
			}
		}
	}
	return models
}

// builtin returns the program that serves all the built-in models, if it is beside this one, and their names.
func builtin() (program string, names []string) {
	dir := ownDir()
	program, err := exec.LookPath(filepath.Join(dir, builtinProgram))
	if err != nil || dir == "" {
		return "", nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	list, _ := exec.CommandContext(ctx, program).Output() // one that is broken has no models
	return program, strings.Fields(string(list))
}

// ownDir returns that of the running executable, or nothing.
func ownDir() string {
	self, err := os.Executable()
	if err == nil {
		self, err = filepath.EvalSymlinks(self)
	}
	if err != nil {
		return ""
	}
	return filepath.Dir(self)
}

// dirs leaves out relative directories, so that where a user happens to stand
// never decides which program runs.
func (s Search) dirs() []string {
	dirs := slices.Concat(s.Dirs, []string{ownDir()}, filepath.SplitList(os.Getenv("PATH")))
	return slices.DeleteFunc(dirs, func(dir string) bool { return !filepath.IsAbs(dir) })
}
