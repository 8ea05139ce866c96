package formula

import "slices"

// Lifetime is a response as R's package survival writes it: Surv(time, status),
// Surv(entry, time, status) or Surv(left, right, type="interval2").
type Lifetime struct {
	Columns map[string]string // from role to name
	Left    bool              // a status of 0 says that the value is below the one given
	Events  []string          // the value of the status that is an event, as in status == 2; nil if none is given
}

func (f *Formula) readLifetime() *fault {
	call := f.Response
	f.Lifetime = &Lifetime{Columns: map[string]string{}}
	args, roles := call.args, [][]string{{"time"}, {"time", "status"}, {"entry", "time", "status"}}
	unknown := &fault{call.at, `write it as Surv(time, status), Surv(time, status == 2), Surv(entry, time, status), Surv(x, status, type="left") or Surv(left, right, type="interval2")`}
	if last := len(args) - 1; call.keys[last] == "type" {
		switch kind := args[last].text; {
		case kind == "interval2" && last == 2:
			roles[1] = []string{"left", "right"}
		case kind == "left" && last == 2:
			f.Lifetime.Left = true
		case kind != "right" && kind != "counting":
			return unknown
		}
		args = args[:last]
	}
	if len(args) == 0 || len(args) > len(roles) {
		return unknown
	}
	for i, role := range roles[len(args)-1] {
		arg := args[i]
		if role == "status" && arg.is("==") && (arg.args[1].kind == number || arg.args[1].kind == quoted || arg.args[1].isConstant()) {
			arg, f.Lifetime.Events = arg.args[0], []string{arg.args[1].text}
		}
		if !arg.IsColumn() || !slices.Contains([]string{"", []string{"time", "time2", "event"}[i]}, call.keys[i]) && (call.keys[i] != "event" || role != "status") {
			return unknown
		}
		if f.Lifetime.Columns[role] = arg.text; role == "time" || role == "left" {
			f.Response = arg
		}
	}
	return nil
}
