package input

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/host/internal/status"
)

// The roles in which the host reads censored values. A model lists only the layouts of package
// censor, and gets any other as one of those.
var (
	valueRole = censor.Values("the value")[0]
	leftRole  = widened(censor.Intervals()[0], "time1", "lower bound", "left time")
	rightRole = widened(censor.Intervals()[1], "time2", "upper bound", "right time")
	timeRole  = widened(censor.Status()[0], "exit", "stop", "tstop", "aval", "futime", "stime", "state end time", "time to f or s", "survival time", "life", "lifetime",
		"seconds", "minutes", "hours", "hrs", "days", "weeks", "months", "years", "cycles", "miles", "mileage", "km")
	occurredRole = censor.Inspection()[1]

	startRole = core.Role{Name: "start", Help: "the date on which the clock starts", Synonyms: []string{
		"start date", "start time", "date start", "started", "begin", "startdt", "from", "entry date", "date of entry", "install date", "installed", "date in service", "in service date", "diagnosis date", "enrolled",
	}}
	endRole = core.Role{Name: "end", Help: "the date of the event, or on which the unit was last seen", Synonyms: []string{
		"end date", "end time", "date end", "ended", "finish", "adt", "to", "exit date", "stop date", "failure date", "removal date", "removed", "last seen", "last contact", "last follow up",
	}}
	inspectedRole = core.Role{Name: "inspected", Kind: core.LeftEnd, Optional: true, Help: "when a failed unit was last seen working", Synonyms: []string{"last inspected", "last inspection"}}

	statusRole   = core.Role{Name: "status", Kind: core.Indicator, Help: censor.Status()[1].Help}
	censoredRole = core.Role{Name: "censored", Kind: core.Indicator, Help: "1 for a censored value, 0 for an exact one"}
	remarkRole   = core.Role{Name: "remark", Kind: core.Indicator, Help: "< or > for a value beyond the one given"}

	responseRoles = []core.Role{valueRole, leftRole, rightRole, timeRole, startRole, endRole, inspectedRole, occurredRole, statusRole, censoredRole, remarkRole}
)

func widened(role core.Role, synonyms ...string) core.Role {
	role.Synonyms = slices.Concat(role.Synonyms, synonyms)
	return role
}

// isTime reports whether a header names a time, and so something that is censored on the right.
func isTime(header string) bool {
	return suggests(header, timeRole) || mentions(header, timeRole.Synonyms[3:]...) ||
		mentions(header, "time", "duration", "survival", "follow up", "followup", "ttf", "age", "hour", "day", "week", "month", "year", "h")
}

// heading is what some headers say of the marks under them.
type heading struct {
	role     core.Role
	polarity status.Polarity
	side     status.Side // of a censored row, or Unsided
	timed    bool        // beside a measurement it is more likely something else
	headers  []string
}

var headings = []heading{
	{statusRole, status.OneIsEvent, status.Above, false, []string{"status", "event", "state", "state f or s", "f or s", "f/s"}},
	{statusRole, status.OneIsEvent, status.Above, true, []string{"dead", "died", "death", "failed", "failure", "fail", "delta", "fustat", "vital status", "os status", "observed", "event observed"}},
	{statusRole, status.OneIsEvent, status.Below, false, []string{"detected", "detect", "detect flag"}},
	{censoredRole, status.OneIsCensored, status.Unsided, false, []string{"censored", "is censored"}},
	{censoredRole, status.AnyIsCensored, status.Above, false, []string{"cnsr"}},
	{censoredRole, status.OneIsCensored, status.Above, false, []string{"right censored", "suspended", "suspension", "runout"}},
	{censoredRole, status.OneIsCensored, status.Above, true, []string{"alive"}},
	{censoredRole, status.OneIsCensored, status.Below, false, []string{"left censored", "nondetect", "nondetects", "nd", "bdl", "blq", "below lod", "below dl", "below limit"}},
	{censoredRole, status.OneIsEither, status.Unsided, false, []string{"cens", "cen", "censor", "censoring", "censor code", "censoring indicator"}},
	{remarkRole, status.Remarks, status.Unsided, false, []string{"remark", "remarks", "remark code", "remark cd", "qualifier", "lab qualifier", "flag"}},
}

// headingOf returns what a header says. One may be named after the column of values: by NADA's
// custom CuCen is true for a value of Cu below its limit, and by ProUCL's D_Cu is 0 for one.
func headingOf(header, value string) (heading, bool) {
	switch own := bare(header); {
	case value != "" && own == bare(value)+"cen" && !isTime(value):
		return heading{role: censoredRole, polarity: status.OneIsCensored, side: status.Below}, true
	case value != "" && own == "d"+bare(value) && mentions(header, "d"):
		return heading{role: statusRole, side: status.Below}, true
	}
	i := slices.IndexFunc(headings, func(h heading) bool { return suggests(header, core.Role{Name: h.headers[0], Synonyms: h.headers}) })
	if i < 0 {
		return heading{side: status.Unsided}, false
	}
	return headings[i], true
}

// takesCensoring reports whether a model reads left and right, and no layout that is not censor's.
func takesCensoring(model core.Description) bool {
	isCensors := func(l core.Layout) bool {
		return slices.ContainsFunc([]core.Layout{censor.Values(""), censor.Intervals(), censor.Status(), censor.Inspection()}, func(known core.Layout) bool {
			return slices.EqualFunc(required(l), known, func(a, b core.Role) bool { return a.Name == b.Name && a.Kind == b.Kind })
		})
	}
	return hasRole(model, leftRole.Name) && !slices.ContainsFunc(model.Layouts, func(l core.Layout) bool { return !isCensors(l) })
}

func required(l core.Layout) core.Layout {
	return slices.DeleteFunc(slices.Clone(l), func(r core.Role) bool { return r.Optional })
}

func hasRole(model core.Description, name string) bool {
	return slices.ContainsFunc(slices.Concat(model.Layouts...), func(r core.Role) bool { return r.Name == name })
}

// otherRoles returns those that a model reads beside left and right.
func otherRoles(model core.Description) core.Layout {
	i := slices.IndexFunc(model.Layouts, func(l core.Layout) bool { return required(l)[0].Name == leftRole.Name })
	return slices.DeleteFunc(slices.Clone(model.Layouts[i]), func(r core.Role) bool { return !r.Optional })
}
