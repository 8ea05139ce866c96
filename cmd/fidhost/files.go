package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// readData reads the file that --data names, or returns nil if it names none.
// It gives up on an interrupt, since a terminal or a pipe may never end.
func readData(cmd *cobra.Command, path string) (*table.Table, error) {
	var data *table.Table
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = readTable(path)
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-cmd.Context().Done():
		return nil, cmd.Context().Err()
	}
}

func readTable(path string) (*table.Table, error) {
	switch path {
	case "":
		return nil, nil
	case "-":
		return table.Read(os.Stdin, "standard input")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, core.Refuse("cannot open %s: %v; check the path of the data file", path, reason(err))
	}
	defer file.Close()
	return table.Read(file, path)
}

// reason strips the operation and path from a file error.
func reason(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// checkOutput finds out before a fit, and not after, that its draws cannot be saved.
func checkOutput(path, dataPath string) error {
	data, _ := os.Stat(dataPath) // nil, and so like no file, if there is none
	if dataPath == "-" {
		data, _ = os.Stdin.Stat()
	}
	existing, err := os.Stat(path)
	switch {
	case path == "-":
		return core.Refuse("--save-draws needs a file, since standard output holds the result")
	case err == nil && data != nil && os.SameFile(existing, data):
		return core.Refuse("--save-draws %s would overwrite the data; give another file", path)
	case err == nil && existing.IsDir():
		return core.Refuse("--save-draws %s is a directory; give a file", path)
	case err == nil && !existing.Mode().IsRegular():
		return nil
	}
	probe, err := createBeside(path)
	if err != nil {
		return core.Refuse("--save-draws %s: cannot write there: %v; check the directory", path, reason(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func createBeside(path string) (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(path), ".fidhost-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// writeFile replaces a file only once its new content is whole. A pipe or a
// device is written directly.
func writeFile(path string, write func(io.Writer) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("writing %s: %w", path, reason(err))
		}
	}()
	existing, statErr := os.Stat(path)
	if statErr == nil && !existing.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	}

	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	file, err := createBeside(target)
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	if statErr == nil {
		_ = file.Chmod(existing.Mode().Perm()) // not every file system has modes
	}
	if err := errors.Join(write(file), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), target)
}
