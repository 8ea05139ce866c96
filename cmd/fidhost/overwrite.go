package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/config"
)

// input is a file that a command reads. An empty path is none, and - is standard input.
type input struct{ what, path string }

// checkOutputs finds out before the work, and not after, that a file cannot be saved, or would replace
// an input or another output. The paths are by flag, and an empty one is not wanted.
func checkOutputs(paths map[string]string, c *config.Config, inputs ...input) error {
	flags := slices.DeleteFunc(slices.Sorted(maps.Keys(paths)), func(flag string) bool { return paths[flag] == "" })
	if what := inputIn(redirection(os.Stdout), c, inputs); what != "" {
		return core.Refuse("standard output is sent to %s; send it to another file", what)
	}
	for i, flag := range flags {
		path := paths[flag]
		if path == "-" {
			return core.Refuse("%s needs a file, since standard output holds the result", flag)
		}
		for _, other := range flags[:i] {
			if isOneFile(paths[other], path) {
				return core.Refuse("%s and %s both name %s; give each its own file", other, flag, path)
			}
		}
		if err := checkOutput(path, c, inputs); err != nil {
			return core.Refuse("%s %s %v", flag, path, err)
		}
	}
	return nil
}

func checkOutput(path string, c *config.Config, inputs []input) error {
	existing := stat(path)
	switch what := inputIn(existing, c, inputs); {
	case existing == nil:
	case existing.IsDir():
		return errors.New("is a directory; give a file")
	case what != "":
		return fmt.Errorf("would overwrite %s; give another file", what)
	case os.SameFile(existing, redirection(os.Stdout)), os.SameFile(existing, redirection(os.Stderr)):
		return errors.New("is also where standard output or standard error is sent; give each its own file")
	case !existing.Mode().IsRegular():
		return nil
	}
	probe, err := createBeside(path)
	if err != nil {
		return fmt.Errorf("cannot be written: %w; check the directory", reason(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// inputIn says which input a file is, or returns "". Beside a command's own inputs are those that
// every command has. All models' files count, since a preset or a study may run any of them.
func inputIn(file fs.FileInfo, c *config.Config, own []input) string {
	if file == nil {
		return ""
	}
	self, _ := os.Executable() // empty if it is not known
	inputs := slices.Concat(own, []input{{"the config file", c.Path()}, {"fidhost itself", self}})
	for _, path := range c.Search.Files() {
		inputs = append(inputs, input{"a model's program or script", path})
	}
	for _, in := range inputs {
		info := stat(in.path)
		if in.path == "-" && info == nil {
			info, _ = os.Stdin.Stat() // it may be a pipe
		}
		if os.SameFile(file, info) {
			return in.what
		}
	}
	if os.SameFile(file, redirection(os.Stdin)) {
		return "the file on standard input"
	}
	return ""
}

// stat returns nil if there is no file, which [os.SameFile] takes for unlike any other.
func stat(path string) fs.FileInfo {
	info, _ := os.Stat(path)
	return info
}

// redirection returns the regular file behind a standard stream, or nil.
func redirection(stream *os.File) fs.FileInfo {
	if info, err := stream.Stat(); err == nil && info.Mode().IsRegular() {
		return info
	}
	return nil
}

// isOneFile reports whether two paths lead to one file, even if that is yet to be made.
func isOneFile(a, b string) bool {
	dirA, nameA := destination(a)
	dirB, nameB := destination(b)
	ignoresCase := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	return os.SameFile(stat(a), stat(b)) || os.SameFile(dirA, dirB) && (nameA == nameB || ignoresCase && strings.EqualFold(nameA, nameB))
}

// destination returns the directory and the name at which a path ends, after any symbolic links. It
// never cleans a path, since the .. in link/../file is that of the link's target.
func destination(path string) (fs.FileInfo, string) {
	const mostLinks = 40
	dir, name := filepath.Split(path)
	for range mostLinks {
		target, err := os.Readlink(dir + name)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = dir + target
		}
		dir, name = filepath.Split(target)
	}
	return stat(dir + "."), name
}
