package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/figure"
	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
	"github.com/fidhost/fidhost/cmd/fidhost/internal/report"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// outcomeOfFit is a result, with the figures that were asked for.
type outcomeOfFit struct {
	*host.Result
	plot, report []figure.Figure
	undrawn      error // why there is no plot
}

func (f *fitFlags) draw(ctx context.Context, result *host.Result) (o outcomeOfFit, err error) {
	o.Result = result
	if f.plot != "" {
		if o.plot, err = figure.Main(ctx, result); isRefusal(err) {
			o.undrawn, err = err, nil // the result is still worth printing
		}
	}
	if f.report != "" && err == nil {
		o.report, err = figure.All(ctx, result)
	}
	f.labels.Apply(o.report)
	return o, err
}

func plotFormat(path string) (figure.Format, error) {
	switch format := figure.Format(strings.ToLower(filepath.Ext(path))); format {
	case figure.PNG, figure.SVG, figure.PDF:
		return format, nil
	}
	return "", core.Refuse("--plot %s: end the name in .png, .svg or .pdf", path)
}

func (f *fitFlags) writePlot(cmd *cobra.Command, path string, figures []figure.Figure) error {
	f.labels.Apply(figures)
	format, err := plotFormat(path)
	if err != nil {
		return err
	}
	return writeFile(path, func(w io.Writer) error {
		warnings, err := figure.Write(w, format, f.size, figures...)
		tell(cmd.ErrOrStderr(), "warning", warnings...)
		return err
	})
}

// write saves the files first, so that a reader who stops early, as head does, cannot lose them.
func (f *fitFlags) write(cmd *cobra.Command, o outcomeOfFit) error {
	errs := []error{o.undrawn}
	if f.saveFit != "" {
		err := writeFile(f.saveFit, o.Fitted.Write)
		if errs = append(errs, err); err == nil {
			tell(cmd.ErrOrStderr(), "note", f.saveFit+" holds the data as well as the fit, so share it only where you may share those")
		}
	}
	if f.saveDraws != "" {
		errs = append(errs, writeFile(f.saveDraws, func(w io.Writer) error { return writeTable(w, f.format, render.DrawsTable(o.Draws)) }))
	}
	if o.plot != nil && o.undrawn == nil {
		errs = append(errs, f.writePlot(cmd, f.plot, o.plot))
	}
	if f.report != "" {
		errs = append(errs, writeFile(f.report, func(w io.Writer) error { return report.Write(w, o.Result, o.report, f.command()) }))
	}
	if err := errors.Join(append(errs, f.print(cmd, o.Result))...); err != nil {
		return err
	}
	if o.Sampling != nil && !o.Sampling.Converged {
		return errImprecise
	}
	return nil
}

// writeTable writes one as CSV, unless another program is to read it.
func writeTable(w io.Writer, format string, t host.Table) error {
	if format == framesFormat {
		return render.TableFrames(w, t)
	}
	return render.CSV(w, t)
}

func (f *fitFlags) print(cmd *cobra.Command, result *host.Result) (err error) {
	notes := result.Notes
	if result.Data.Example != "" && f.format != "text" {
		notes = append(notes, fmt.Sprintf("no --data was given, so this is the built-in example (%s)", result.Data.Example))
	}
	switch out := cmd.OutOrStdout(); f.format {
	case "json":
		err = render.JSON(out, result)
	case framesFormat:
		err = render.Frames(out, result)
	case "csv":
		err = render.CSV(out, result.Tables[0])
		for _, t := range result.Tables[1:] {
			notes = append(notes, fmt.Sprintf("CSV holds one table, here %s; for %s add --table %[2]s", result.Tables[0].Name, t.Name))
		}
	default:
		err = render.Text(out, result, paletteFor(out))
	}
	tell(cmd.ErrOrStderr(), "note", notes...)
	tell(cmd.ErrOrStderr(), "warning", result.Warnings...)
	return err
}
