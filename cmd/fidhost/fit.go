package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/process"
	"github.com/fidhost/fidhost/host/render"
)

// fit is the root command: it finds the plugin, reads the data, fits and reports.
func (a *app) fit(cmd *cobra.Command, args []string) error {
	config, err := a.loadConfig(cmd)
	if err != nil {
		return err
	}
	f := a.flags
	if f.model == "" {
		if cmd.Flags().NFlag() == 0 && len(args) == 0 {
			return cmd.Help()
		}
		return core.Refuse("no model was named; add --model NAME, with one of: %s. See fidhost --help", strings.Join(config.Search.Names(), ", "))
	}
	if err := f.complete(args); err != nil {
		return err
	}
	found, err := config.Search.Find(f.model)
	if err != nil {
		return err
	}
	data, err := readData(cmd, f.data)
	if err != nil {
		return err
	}
	if f.settings.New, err = readData(cmd, f.fresh); err != nil {
		return err
	}

	progress, clearProgress := newProgress()
	f.settings.Progress = progress
	var result *host.Result
	err = process.With(cmd.Context(), found, f.timeout, func(model *process.Process) (err error) {
		result, err = host.Fit(cmd.Context(), model, data, f.settings)
		return err
	})
	clearProgress()
	if err != nil {
		return err
	}
	return f.report(cmd, result)
}

// complete derives the settings that follow from other flags, and checks what can
// be checked before any work is done.
func (f *fitFlags) complete(args []string) error {
	if len(args) == 1 {
		if f.set.Changed("data") {
			return core.Refuse("two data files were given, %s and %s; give one", f.data, args[0])
		}
		f.data = args[0]
	}
	if f.data == "" && (len(args) == 1 || f.set.Changed("data")) {
		return core.Refuse("the name of the data file is empty; give a file, or leave it out to fit the example")
	}
	f.settings.Units = f.format == "json" && f.settings.Table == ""
	f.settings.KeepDraws = f.saveDraws != ""
	if f.settings.KeepDraws {
		if err := checkOutput(f.saveDraws, f.data); err != nil {
			return err
		}
	} else if f.settings.KeepUnitDraws {
		return core.Refuse("--save-units adds to the file of --save-draws; give that too")
	}
	return f.settings.Check()
}

// report writes the result. The draws are saved first, so that a reader who stops
// early, as head does, cannot lose them.
func (f *fitFlags) report(cmd *cobra.Command, result *host.Result) error {
	var saveErr, printErr error
	if result.Draws != nil {
		saveErr = writeFile(f.saveDraws, func(w io.Writer) error { return render.Draws(w, result.Draws) })
	}

	notes := result.Notes
	if result.Data.Example != "" && f.format != "text" {
		notes = append(notes, fmt.Sprintf("no --data was given, so this is the built-in example (%s)", result.Data.Example))
	}
	switch out := cmd.OutOrStdout(); f.format {
	case "json":
		printErr = render.JSON(out, result)
	case "csv":
		printErr = render.CSV(out, result.Tables[0])
		for _, t := range result.Tables[1:] {
			notes = append(notes, fmt.Sprintf("CSV holds one table, here %s; for %s add --table %[2]s", result.Tables[0].Name, t.Name))
		}
	default:
		printErr = render.Text(out, result)
	}
	tell(cmd.ErrOrStderr(), "note", notes...)
	tell(cmd.ErrOrStderr(), "warning", result.Warnings...)

	if err := errors.Join(saveErr, printErr); err != nil {
		return err
	}
	if result.Sampling != nil && !result.Sampling.Converged {
		return errImprecise
	}
	return nil
}
