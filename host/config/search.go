package config

import (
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

	value := c.viper.Get("plugins")
	entries, ok := value.(map[string]any)
	if !ok && value != nil {
		return core.Refuse("%s must map each model's name to its command, as in plugins: {mine: {command: [python3, mine.py]}}", c.origin("plugins"))
	}
	c.Search.Named = map[string]discover.Plugin{}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		if c.Search.Named[name], err = c.readPlugin(name, entries[name], base); err != nil {
			return err
		}
	}
	return nil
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
		if field != "command" && field != "sha256" {
			return plugin, core.Refuse("%s: unknown key %q under plugins.%s; the keys there are command and sha256", c.path, field, name)
		}
	}
	command, ok := texts(fields["command"], false)
	if !ok || len(command) == 0 {
		return plugin, core.Refuse("%s: plugins.%s needs a command, as in command: [python3, %[2]s.py]", c.path, name)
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
	return discover.Plugin{Name: name, Command: command, Dir: base, SHA256: sums}, err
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
