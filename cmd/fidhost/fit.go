package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/figure"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/config"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/process"
	"github.com/fidhost/fidhost/host/table"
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
	if err := f.complete(config, args); err != nil {
		return err
	}
	return f.run(cmd, config.Search, func(model *process.Process) (*host.Result, error) {
		description, err := model.Describe(cmd.Context())
		if err != nil {
			return nil, err
		}
		data, err := readData(cmd, f.data, table.Reader{Options: f.reading, Needs: host.Needs(description, f.settings), Once: true})
		if err != nil {
			return nil, err
		}
		return host.Fit(cmd.Context(), model, data, f.settings)
	})
}

// run starts the model's plugin, reads any new rows, gets a result, and reports it.
func (f *fitFlags) run(cmd *cobra.Command, search discover.Search, get func(*process.Process) (*host.Result, error)) error {
	found, err := search.Find(f.model)
	if err != nil {
		return err
	}
	if f.settings.New, err = readData(cmd, f.fresh, table.Reader{Options: table.Options{Decimal: f.reading.Decimal}}); err != nil {
		return err
	}
	progress, clearProgress := newProgress("sampling", false)
	f.settings.Progress, f.settings.Announce = progress, func(message string) { tell(cmd.ErrOrStderr(), "note", message) }
	var o outcomeOfFit
	err = process.With(cmd.Context(), found, f.timeout, func(model *process.Process) error {
		result, err := get(model)
		if err == nil {
			o, err = f.draw(cmd.Context(), result)
		}
		return err
	})
	clearProgress()
	if err != nil {
		return err
	}
	return f.write(cmd, o)
}

// complete derives the settings that follow from other flags, and checks what can
// be checked before any work is done.
func (f *fitFlags) complete(c *config.Config, args []string) error {
	if len(args) == 1 {
		if f.set.Changed("data") {
			return core.Refuse("two data files were given, %s and %s; give one", f.data, args[0])
		}
		f.data = args[0]
	}
	if f.data == "" && (len(args) == 1 || f.set.Changed("data")) {
		return core.Refuse("the name of the data file is empty; give a file, or leave it out to fit the example")
	}
	f.settings.Units = (f.format == "json" || f.format == framesFormat) && f.settings.Table == ""
	f.settings.KeepDraws, f.settings.KeepFit, f.settings.Traces = f.saveDraws != "", f.saveFit != "", f.plot != "" || f.report != ""
	if f.settings.Traces {
		f.settings.Detail = figure.Detail(f.report != "")
	}
	if f.settings.KeepUnitDraws && !f.settings.KeepDraws {
		return core.Refuse("--save-units adds to the file of --save-draws; give that too")
	}
	if _, err := plotFormat(f.plot); f.plot != "" && err != nil {
		return err
	}
	outputs := map[string]string{"--save-draws": f.saveDraws, "--save-fit": f.saveFit, "--plot": f.plot, "--report": f.report}
	if err := checkOutputs(outputs, c, input{"the data", f.data}, input{"the rows of --new", f.fresh}, input{"the saved fit", f.asked}); err != nil {
		return err
	}
	return f.settings.Check()
}
