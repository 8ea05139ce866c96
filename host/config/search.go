package config

import (
	_ "embed" // for the presets
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/discover"
)

// readSearch reads the keys plugin_dirs and plugins.
func (c *Config) readSearch() error {
	base, err := filepath.Abs(filepath.Dir(c.path))
	if err != nil {
		return err
	}
	if c.Search.Dirs, err = c.readDirs(base); err != nil {
		return err
	}

	shipped, err := parse(presets)
	if err != nil {
		return err
	}
	if c.Search.Shipped, err = c.readPlugins(shipped["plugins"], base); err != nil {
		return err
	}
	c.Search.Named, err = c.readPlugins(c.viper.Get("plugins"), base)
	return err
}

//go:embed presets.yaml
var presets []byte

func (c *Config) readPlugins(value any, base string) (plugins map[string]discover.Plugin, err error) {
	entries, ok := value.(map[string]any)
	if !ok && value != nil {
		return nil, core.Refuse("%s must map each model's name to its command, as in plugins: {mine: {command: [python3, mine.py]}}", c.origin("plugins"))
	}
	plugins = map[string]discover.Plugin{}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		if plugins[name], err = c.readPlugin(name, entries[name], base); err != nil {
			return nil, err
		}
	}
	return plugins, nil
}

func (c *Config) readDirs(base string) ([]string, error) {
	dirs, ok := texts(c.viper.Get("plugin_dirs"), false)
	if !ok {
		return nil, core.Refuse("%s must be a list of directories", c.origin("plugin_dirs"))
	}
	if variable := os.Getenv("FIDHOST_PLUGIN_DIRS"); variable != "" {
		dirs, base = filepath.SplitList(variable), "."
	}
	for i, dir := range dirs {
		var err error
		if dirs[i], err = resolve(dir, base); err != nil {
			return nil, err
		}
	}
	return dirs, nil
}

func (c *Config) readPlugin(name string, entry any, base string) (plugin discover.Plugin, err error) {
	if !core.ValidName(name) {
		return plugin, core.Refuse("%s: %q cannot name a model; use lower-case letters, digits, - and _", c.origin("plugins"), name)
	}
	fields, _ := entry.(map[string]any)
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		if !slices.Contains([]string{"command", "sha256", "model", "description", "set", "example"}, field) {
			return plugin, core.Refuse("%s: unknown key %q under plugins.%s; the keys there are command, sha256, model, description, set and example", c.path, field, name)
		}
	}
	preset, err := c.readPreset(name, fields)
	if err != nil || preset != nil && preset.Of != "" {
		return discover.Plugin{Name: name, Preset: preset}, err
	}
	command, ok := texts(fields["command"], false)
	if !ok || len(command) == 0 {
		return plugin, core.Refuse("%s: plugins.%s needs a command, as in command: [python3, %[2]s.py], or the model that it is made of, as in model: equation", c.path, name)
	}
	sums, _ := texts(fields["sha256"], false)
	if _, pinned := fields["sha256"]; pinned && (len(sums) == 0 || slices.ContainsFunc(sums, func(sum string) bool { return !isChecksum(sum) })) {
		return plugin, core.Refuse("%s: plugins.%s.sha256 must be a checksum of 64 hexadecimal digits, or a list of them", c.path, name)
	}
	for i, sum := range sums {
		sums[i] = strings.ToLower(sum)
	}
	if filepath.Base(command[0]) != command[0] { // a bare name is for PATH to find
		command[0], err = resolve(command[0], base)
	}
	return discover.Plugin{Name: name, Command: command, Dir: base, SHA256: sums, Preset: preset}, err
}

// readPreset returns nil for an entry that has only a program.
func (c *Config) readPreset(name string, fields map[string]any) (*discover.Preset, error) {
	refuse := func(key, wanted string) (*discover.Preset, error) {
		return nil, core.Refuse("%s: plugins.%s.%s must be %s", c.path, name, key, wanted)
	}
	p := &discover.Preset{Options: map[string]string{}}
	for key, field := range map[string]*string{"model": &p.Of, "description": &p.Summary} {
		values, ok := texts(fields[key], false)
		if *field = strings.Join(values, ""); !ok || len(values) > 1 {
			return refuse(key, "one line of text")
		}
	}
	var ok bool
	if p.Example, ok = texts(fields["example"], false); !ok {
		return refuse("example", "a list of inputs, as in [x=row, slope=2]")
	}
	settings, isList := texts(fields["set"], false)
	byName, _ := fields["set"].(map[string]any)
	for key, value := range byName {
		values, ok := texts(value, false)
		settings, isList = append(settings, key+"="+strings.Join(values, ",")), ok
	}
	for _, setting := range settings {
		key, value, ok := strings.Cut(setting, "=")
		p.Options[key], isList = value, isList && ok
	}
	switch {
	case !isList:
		return refuse("set", "the options and their values, as in {location: 0}")
	case p.Of != "" && (fields["command"] != nil || fields["sha256"] != nil):
		return refuse("model", "left out of an entry that has a command")
	case p.Of == "" && p.Summary == "" && p.Example == nil && settings == nil:
		return nil, nil
	}
	return p, nil
}

var isChecksum = regexp.MustCompile(`^[[:xdigit:]]{64}$`).MatchString

// resolve makes a path absolute, starting from base or, after ~, the user's home.
func resolve(path, base string) (string, error) {
	if rest, ok := strings.CutPrefix(path, "~"); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", core.Refuse("cannot expand %s: %v; write the path in full", path, err)
		}
		return filepath.Join(home, rest), nil
	}
	if filepath.IsAbs(path) {
		return path, nil
	}
	return filepath.Abs(filepath.Join(base, path))
}
