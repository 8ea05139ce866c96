package study

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// Submit runs the unfinished ones of n shards as a Slurm job array, and waits for it. The
// shell command must run the shard $SLURM_ARRAY_TASK_ID. It starts in this directory, with the
// variables by which programs and configs are found, whatever the options say. A shard that fails
// is no error here: it shows as unfinished when the work is opened again.
func (w *Work) Submit(ctx context.Context, n int, command string, options []string) error {
	shards := w.Unfinished(n)
	if len(shards) == 0 {
		return nil
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return core.Refuse("--slurm needs sbatch, which is not on PATH; run this on the cluster's login node, or use --shard with another scheduler")
	}
	dir, absErr := filepath.Abs(w.Dir)
	here, hereErr := os.Getwd()
	if err := errors.Join(absErr, hereErr, os.MkdirAll(w.Dir, 0o777)); err != nil {
		return err
	}
	for _, shard := range shards {
		_ = os.Remove(w.logOf(shard)) // there may be none, and an old one would give the wrong cause
	}
	cmd := exec.CommandContext(ctx, "sbatch", append([]string{
		"--wait", "--parsable", "--job-name=fidhost", "--array=" + arrayOf(shards),
		"--output=" + filepath.Join(strings.ReplaceAll(dir, "%", "%%"), "shard-%a.log"),
	}, slices.DeleteFunc(slices.Clone(options), isQuiet)...)...)
	var complaint bytes.Buffer
	cmd.Stdin, cmd.Stderr = strings.NewReader(script(here, os.Environ(), command)), &complaint
	id, err := w.await(cmd)
	if ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil && id == "" {
		return fmt.Errorf("sbatch did not take the job (%w): %s", err, strings.TrimSpace(complaint.String()))
	}
	return nil
}

// isQuiet matches the options that would hide the job's id, and with it whether the job was taken.
var isQuiet = regexp.MustCompile(`^(-Q|--qui(et?)?)$`).MatchString

// await runs sbatch, and tells of the job's id as soon as it has one.
func (w *Work) await(cmd *exec.Cmd) (id string, err error) {
	stdout, err := cmd.StdoutPipe()
	if err := cmp.Or(err, cmd.Start()); err != nil {
		return "", err
	}
	line, _ := bufio.NewReader(stdout).ReadString('\n') // whatever ends it, it is the first line
	if id, _, _ = strings.Cut(strings.TrimSpace(line), ";"); id != "" && w.Submitted != nil {
		w.Submitted(id)
	}
	_, _ = io.Copy(io.Discard, stdout) // any error is also the end of the pipe
	return id, cmd.Wait()
}

// script returns that of a task.
func script(dir string, environment []string, command string) string {
	quote := func(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
	lines := []string{"#!/bin/sh", "cd " + quote(dir) + " || exit"}
	for _, variable := range environment {
		name, _, _ := strings.Cut(variable, "=")
		if strings.HasPrefix(name, "FIDHOST_") || slices.Contains([]string{"PATH", "HOME", "XDG_CONFIG_HOME", "PYTHONPATH", "LD_LIBRARY_PATH"}, name) {
			lines = append(lines, "export "+quote(variable))
		}
	}
	return strings.Join(append(lines, "exec "+command), "\n") + "\n"
}

// arrayOf writes ascending indices as Slurm takes them. If that is too long for it, the ranges
// also span gaps, whose shards find their work done.
func arrayOf(indices []int) string {
	const longest = 4000
	for gap := 1; ; gap *= 2 {
		if text := Ranges(indices, gap); len(text) <= longest {
			return text
		}
	}
}

// Ranges writes ascending numbers as in 1-5,8. A range goes on while the steps are at most a gap.
func Ranges(numbers []int, gap int) string {
	var ranges []string
	for first, last := 0, 0; last < len(numbers); last++ {
		switch {
		case last+1 < len(numbers) && numbers[last+1]-numbers[last] <= gap:
			continue
		case first == last:
			ranges = append(ranges, fmt.Sprint(numbers[first]))
		default:
			ranges = append(ranges, fmt.Sprintf("%d-%d", numbers[first], numbers[last]))
		}
		first = last + 1
	}
	return strings.Join(ranges, ",")
}

func (w *Work) logOf(shard int) string {
	return filepath.Join(w.Dir, fmt.Sprintf("shard-%d.log", shard))
}

// LastWords returns the end of what a shard printed under Slurm, or nothing.
func (w *Work) LastWords(shard int) string {
	const most = 5
	text, _ := os.ReadFile(w.logOf(shard)) // it may not have run there
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return strings.Join(lines[max(len(lines)-most, 0):], "\n")
}
