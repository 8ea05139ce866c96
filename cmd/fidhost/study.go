package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/figure"
	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/config"
	"github.com/fidhost/fidhost/host/study"
)

// studyRun is the flags of fidhost study.
type studyRun struct {
	*app
	path, dir, format, plot string
	replicates, shards      int
	shard                   study.Shard
	merge, slurm            bool
	sbatch                  []string
}

const defaultShards = 10

func (a *app) newStudyCommand() *cobra.Command {
	s := &studyRun{app: a, format: "text"}
	cmd := &cobra.Command{
		Use:   "study FILE.yaml",
		Short: "Measure a model's coverage by simulation",
		Long: `Runs the replicates of a study file, and reports coverage, length and squared error. Each
replicate is saved as it ends, so the same command resumes a study. See docs/studies.md.`,
		Example: `  fidhost study studies/gamma.yaml --replicates 100
  fidhost study studies/gamma.yaml --slurm --shards 50 --sbatch=--time=30`,
		Args: atMostOne("study file"),
		RunE: s.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(scalar(&s.replicates, "N", whole[int](2)), "replicates", "of each scenario and size (default: as the file says)")
	flags.Var(scalar(&s.format, "NAME", oneOf("text", "json", "csv", "markdown", framesFormat)).shown(), "format", "text, json, csv or markdown")
	flags.StringVar(&s.plot, "plot", "", "draw the coverage in a `FILE` ending in .png, .svg or .pdf")
	flags.StringVar(&s.dir, "work", "", "`DIR` of the saved replicates (default: NAME.work, here)")
	flags.Var(scalar(&s.shard, "I/N", parseShard), "shard", "run only the Ith of N parts, and print no figures")
	flags.BoolVar(&s.merge, "merge", false, "run nothing: report the saved replicates, or name the shards that lack some")
	flags.BoolVar(&s.slurm, "slurm", false, "run the shards as a Slurm job array, wait, and merge")
	flags.Var(scalar(&s.shards, "N", whole[int](1)), "shards", fmt.Sprintf("how many, for --slurm and --merge (default: as before, or %d)", defaultShards))
	flags.Var(each(&s.sbatch, "OPTION"), "sbatch", "an option for sbatch, as in --sbatch=--partition=short (repeatable)")
	a.flags.share(cmd, "title", "xlab", "ylab", "size", "threads")
	return cmd
}

func parseShard(text string) (shard study.Shard, err error) {
	i, n, _ := strings.Cut(text, "/")
	shard.I, err = whole[int](1)(i)
	if shard.N, _ = whole[int](1)(n); err != nil || shard.N < shard.I {
		return shard, errors.New("write it as I/N, with I from 1 to N")
	}
	return shard, nil
}

func (s *studyRun) check(c *config.Config, args []string) error {
	isShard := s.shard != study.Shard{}
	switch {
	case len(args) == 0:
		return core.Refuse("name a study file, as in fidhost study studies/gamma.yaml")
	case isShard && (s.merge || s.slurm || s.plot != "") || s.merge && s.slurm:
		return core.Refuse("give only one of --shard, --merge and --slurm, and no --plot with --shard")
	case !s.slurm && (s.sbatch != nil || s.shards != 0 && !s.merge):
		return core.Refuse("--sbatch and --shards go with --slurm; add it, or run one part with --shard I/N")
	}
	s.path = args[0]
	s.dir = cmp.Or(s.dir, strings.TrimSuffix(filepath.Base(s.path), filepath.Ext(s.path))+".work")
	if _, err := plotFormat(s.plot); s.plot != "" && err != nil {
		return err
	}
	if s.plot != "" && isOneFile(s.plot, s.dir) {
		return core.Refuse("--plot and --work both name %s; give each its own path", s.plot)
	}
	inputs := []input{{"the study file", s.path}}
	saved, _ := fs.Glob(os.DirFS(s.dir), "part-*.jsonl") // the pattern is sound
	for _, name := range saved {
		inputs = append(inputs, input{"saved replicates", filepath.Join(s.dir, name)})
	}
	return checkOutputs(map[string]string{"--plot": s.plot}, c, inputs...)
}

func (s *studyRun) run(cmd *cobra.Command, args []string) error {
	config, err := s.loadConfig(cmd)
	if err != nil {
		return err
	}
	if err := s.check(config, args); err != nil {
		return err
	}
	text, err := os.ReadFile(s.path)
	if err != nil {
		return core.Refuse("cannot open %s: %v; check the path of the study file", s.path, reason(err))
	}
	plan, err := study.Parse(text, s.path)
	if err != nil {
		return err
	}
	plan.Replicates = cmp.Or(s.replicates, plan.Replicates)
	work, err := plan.Open(s.dir)
	if err != nil {
		return err
	}
	if saved, total := work.Count(); saved > 0 && !s.merge {
		tell(cmd.ErrOrStderr(), "note", fmt.Sprintf("%d of %d replicates are already saved in %s", saved, total, s.dir))
	}
	if work.Edition() < core.LatestEdition {
		tell(cmd.ErrOrStderr(), "note", "that work began with the defaults of an earlier release, and keeps them; name another directory with --work for today's")
	}
	runner := study.Runner{Search: config.Search, Timeout: s.flags.timeout, Threads: s.flags.settings.Threads}
	switch {
	case s.merge:
	case s.slurm:
		if _, err := config.Search.Find(plan.Model); err != nil {
			return err
		}
		if err := s.submit(cmd, work); err != nil {
			return err
		}
		if work, err = plan.Open(s.dir); err != nil {
			return err
		}
	default:
		var erase func()
		runner.Progress, erase = newProgress("replicates", true)
		err := runner.Run(cmd.Context(), work, cmp.Or(s.shard, study.Whole))
		if erase(); err != nil || s.shard != (study.Shard{}) {
			return err
		}
	}
	return s.report(cmd, work)
}

// again returns the words of a command that continues this study.
func (s *studyRun) again(program string) []string {
	words := []string{program, "study", s.path, "--work", s.dir}
	if s.replicates != 0 {
		words = append(words, "--replicates", fmt.Sprint(s.replicates))
	}
	if s.configPath != "" {
		words = append(words, "--config", s.configPath)
	}
	if s.flags.timeout != 0 {
		words = append(words, "--timeout", s.flags.timeout.String())
	}
	return words
}

func (s *studyRun) submit(cmd *cobra.Command, work *study.Work) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if s.shards = cmp.Or(s.shards, work.Shards()); s.shards == 1 && !cmd.Flags().Changed("shards") {
		s.shards = defaultShards
	}
	work.Submitted = func(id string) {
		tell(cmd.ErrOrStderr(), "note", "waiting for Slurm job "+id+". If you stop waiting it goes on; collect it with: "+
			shellLine(append(s.again("fidhost"), "--merge", "--shards", fmt.Sprint(s.shards))...))
	}
	task := fmt.Sprintf(`%s --shard "$SLURM_ARRAY_TASK_ID/%d" --threads "${SLURM_CPUS_PER_TASK:-1}"`, shellLine(s.again(self)...), s.shards)
	return work.Submit(cmd.Context(), s.shards, task, s.sbatch)
}

func (s *studyRun) report(cmd *cobra.Command, work *study.Work) (err error) {
	n := cmp.Or(s.shards, work.Shards())
	if unfinished := work.Unfinished(n); len(unfinished) > 0 {
		saved, total := work.Count()
		cause := work.LastWords(unfinished[0])
		if cause != "" {
			cause = fmt.Sprintf("\nThe log of shard %d ends:\n%s", unfinished[0], cause)
		}
		return fmt.Errorf("%s holds %d of %d replicates; of %d shards, these failed or are missing: %s. Any logs are there too. Run one again with: %s%s",
			s.dir, saved, total, n, study.Ranges(unfinished, 1), shellLine(append(s.again("fidhost"), "--shard", fmt.Sprintf("%d/%d", unfinished[0], n))...), cause)
	}
	report := work.Report()
	var plotErr error
	if s.plot != "" {
		plotErr = s.flags.writePlot(cmd, s.plot, []figure.Figure{figure.Coverage(report)})
	}
	switch out := cmd.OutOrStdout(); s.format {
	case "json":
		err = render.StudyJSON(out, report)
	case "csv":
		err = render.CSV(out, render.StudyTable(report))
	case framesFormat:
		err = render.StudyFrames(out, report)
	case "markdown":
		err = render.StudyMarkdown(out, report)
	default:
		err = render.StudyText(out, report, paletteFor(out))
	}
	tell(cmd.ErrOrStderr(), "warning", report.Warnings...)
	if err = errors.Join(plotErr, err); err == nil && slices.ContainsFunc(report.Rows, func(row study.Row) bool { return row.Failed > 0 }) {
		return errImprecise
	}
	return err
}
