package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/figure"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/config"
	"github.com/fidhost/fidhost/host/table"
)

// fitFlags are the flags of a fit. Each can have a default in the config.
type fitFlags struct {
	set *pflag.FlagSet

	model, data, format, saveDraws, fresh string
	saveFit                               string
	asked                                 string   // the saved fit of fidhost ask
	compared                              []string // the models of fidhost compare
	plot, report                          string
	labels                                figure.Labels
	size                                  figure.Size
	reading                               table.Options
	settings                              host.Settings
	timeout                               time.Duration // 0 leaves it to the command
}

// framesFormat is that of package frames, for the clients in R and Python.
const framesFormat = "frames"

var formats = []string{"text", "json", "csv", framesFormat}

func newFitFlags() *fitFlags {
	f := &fitFlags{set: pflag.NewFlagSet("fit", pflag.ContinueOnError), format: "text", settings: host.Defaults()}
	set, s := f.set, &f.settings
	set.SortFlags = false

	set.StringVar(&f.model, "model", "", "`NAME` of the model; fidhost models lists them")
	set.StringVar(&f.data, "data", "", "`FILE` to read: CSV or other delimited text, .xlsx, JSON or Parquet; - is standard input")
	set.StringVar(&f.reading.Sheet, "sheet", "", "`NAME` of the worksheet to read")
	set.Var(scalar(&f.reading.Skip, "N", whole[int](0)), "skip", "how many lines lie above the header, if it is not found without that")
	set.Var(scalar(&f.reading.Decimal, "MARK", oneOf(table.Point, table.Comma)), "decimal", "point or comma, if the file leaves it in doubt")
	set.Var(codes(&s.Missing), "missing", "a value that stands for a missing one, such as -999 (repeatable)")
	set.BoolVar(&s.DropMissing, "drop-missing", false, "leave out rows with a missing value, and count them")
	set.Var(scalar(&s.SummaryRows, "WHAT", oneOf(host.RefuseSummaries, host.DropSummaries, host.KeepSummaries)), "summary-rows", "refuse, drop or keep rows that look like totals or means (default refuse)")
	set.Var(each(&s.Events, "VALUE"), "event", "the value of a status that is the event; all others are censored (repeatable)")
	set.Var(scalar(&s.Censoring, "SIDE", oneOf(host.LeftCensored, host.RightCensored)), "censoring", "left or right: the side on which marked values are censored")
	set.Var(scalar(&s.Dates, "ORDER", oneOf(host.DayFirst, host.MonthFirst, host.YearFirst)), "dates", "day-first, month-first or year-first, if the file leaves it in doubt")
	set.Var(pairs(&s.Columns, "ROLE=HEADER"), "col", "which column holds what the model needs, as in trials=n (repeatable)")
	set.Var(joined(&s.By, "HEADER"), "by", "fit each group in a column, and compare the groups; repeat it for each combination")
	set.Var(pairs(&s.Options, "KEY=VALUE"), "set", "an option of the model (repeatable)")
	set.StringVar(&s.Method, "method", "", "`NAME` of a method other than the model's default, such as a paper's own")

	set.Var(scalar(&s.Level, "P", parseNumber).shown(), "level", "confidence level")
	set.Var(scalar(&s.Side, "SIDE", oneOf(host.Both, host.Lower, host.Upper)).shown(), "side", "which limits: both, lower or upper")
	set.Var(list(&s.At), "at", "the values at which to report the curve: 1,2,5 or FROM:TO:COUNT (default: suits the data)")
	set.Var(list(&s.Quantiles), "quantile", "quantiles to report, such as 0.1,0.5,0.9")
	set.Var(each(&s.Derive, "NAME=EXPR"), "derive", "also report a function of the parameters, as in 'cv=1/sqrt(shape)' (repeatable)")
	set.BoolVar(&s.Predict, "predict", false, "also give an interval for a new observation")
	set.StringVar(&f.fresh, "new", "", "predict at the covariates in this `FILE`")

	set.Var(scalar(&f.format, "NAME", oneOf(formats...)).shown(), "format", "text, json, csv, or frames for another program")
	set.StringVar(&s.Table, "table", "", "print only the table `NAME`: cdf, quantiles, units, parameters, differences...")
	set.StringVar(&f.plot, "plot", "", "draw the result in a `FILE` ending in .png, .svg or .pdf")
	set.Var(scalar(&f.labels.Title, "TEXT", pointTo), "title", "the figure's title; '' for none")
	set.Var(scalar(&f.labels.X, "TEXT", pointTo), "xlab", "the label of its horizontal axis")
	set.Var(scalar(&f.labels.Y, "TEXT", pointTo), "ylab", "the label of its vertical axis")
	set.Var(scalar(&f.size, "WxH", figure.ParseSize), "size", "its width, or width and height, in inches or as in 8.5x6cm (default 6.5)")
	set.StringVar(&f.report, "report", "", "write a self-contained HTML `FILE` with figures, tables and settings")
	set.StringVar(&f.saveFit, "save-fit", "", "keep the fit, with its data, in a `FILE` for fidhost ask")
	set.StringVar(&f.saveDraws, "save-draws", "", "write the draws to a CSV `FILE` that R's posterior package reads")
	set.BoolVar(&s.KeepUnitDraws, "save-units", false, "include each row's own draws in that file")

	set.Var(scalar(&s.ESS, "N", whole[float64](1)), "ess", "sample until each quantity has N effective draws (default 1000)")
	set.Var(scalar(&s.Draws, "N", whole[int](1)), "draws", "make N draws in all, instead of sampling until precise")
	set.Var(scalar(&s.Warmup, "N", whole[int](0)), "warmup", "draws that each chain discards at its start (default: its first tenth, and at least 100)")
	set.Var(scalar(&s.Chains, "N", whole[int](1)).shown(), "chains", "how many separate runs of the sampler to compare")
	set.Var(scalar(&s.Seed, "N", parseSeed).shown(), "seed", "seed of the random numbers")
	set.Var(scalar(&s.Threads, "N", whole[int](1)), "threads", "chains or replicates to run at once; never changes the result (default: all cores)")
	set.Var(scalar(&f.timeout, "TIME", parseDuration), "timeout", "how long a plugin may be silent (default 30s)")
	set.VisitAll(func(flag *pflag.Flag) {
		if v, ok := flag.Value.(value); ok && v.repeatable {
			flag.Annotations = map[string][]string{config.Repeatable: {"true"}}
		}
		flag.Value = &recorded{Value: flag.Value}
	})
	return f
}

func pointTo(text string) (*string, error) { return &text, nil }

// overridden tells of each flag that takes one value, and was given several.
func (f *fitFlags) overridden() (warnings []string) {
	f.set.VisitAll(func(flag *pflag.Flag) {
		texts := slices.Compact(slices.Clone(flag.Value.(*recorded).texts))
		if len(texts) > 1 && flag.Annotations[config.Repeatable] == nil {
			warnings = append(warnings, fmt.Sprintf("--%s takes one value, so only the last was used: %s", flag.Name, texts[len(texts)-1]))
		}
	})
	return warnings
}

// share gives a subcommand some of the flags, with their defaults from the config.
func (f *fitFlags) share(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cmd.Flags().AddFlag(f.set.Lookup(name))
	}
}

// addFormat gives a subcommand that has one format for people, the default, a flag to ask for frames instead.
func addFormat(cmd *cobra.Command, format *string) {
	cmd.Flags().Var(scalar(format, "NAME", oneOf(*format, framesFormat)).shown(), "format", *format+", or frames for another program")
}
