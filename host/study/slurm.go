package study

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// Submit runs the unfinished ones of n shards as a Slurm job array, and waits for it. The
// shell command must run the shard $SLURM_ARRAY_TASK_ID. A shard that fails is no error
// here: it shows as unfinished when the work is opened again.
func (w *Work) Submit(ctx context.Context, n int, command string, options []string) error {
	shards := w.Unfinished(n)
	if len(shards) == 0 {
		return nil
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return core.Refuse("--slurm needs sbatch, which is not on PATH; run this on the cluster's login node, or use --shard with another scheduler")
	}
	dir, err := filepath.Abs(w.Dir)
	if err := errors.Join(err, os.MkdirAll(w.Dir, 0o777)); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, "sbatch", append([]string{
		"--wait", "--parsable", "--job-name=fidhost", "--array=" + strings.Trim(strings.ReplaceAll(fmt.Sprint(shards), " ", ","), "[]"),
		"--output=" + filepath.Join(strings.ReplaceAll(dir, "%", "%%"), "shard-%a.log"),
	}, options...)...)
	var id, complaint bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader("#!/bin/sh\nexec "+command+"\n"), &id, &complaint
	if err := cmd.Run(); ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil && id.Len() == 0 {
		return fmt.Errorf("sbatch did not take the job (%w): %s", err, strings.TrimSpace(complaint.String()))
	}
	return nil
}
