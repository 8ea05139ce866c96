package derive

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/host/internal/calc"
)

// Parameter is where one is: in which of the plan's tables, and on which line.
type Parameter struct{ Table, Line int }

// Function is a derived quantity as one of the model's own parameters.
type Function struct {
	Arguments []Parameter // those that it uses, itself or through earlier quantities

	reader reader
	places []int // among the reader's names: of the arguments, and then of the quantities to compute, itself last
}

// functions returns each derived quantity, given where all the parameters are.
func (g reader) functions(parameters []Parameter) (functions []Function) {
	for i, program := range g.programs {
		f := Function{reader: g, places: []int{g.given + i}}
		for _, name := range program.Names {
			if place := max(slices.Index(g.names, name), slices.Index(g.aliases, name)); place < g.given {
				f.places = append(f.places, place)
			} else {
				f.places = append(f.places, functions[place-g.given].places...)
			}
		}
		f.places = slices.Compact(slices.Sorted(slices.Values(f.places)))
		for _, place := range f.places {
			if place < g.given {
				f.Arguments = append(f.Arguments, parameters[place])
			}
		}
		functions = append(functions, f)
	}
	return functions
}

// Evaluator returns the function's value at its arguments, which is NaN where it is undefined. It is for one goroutine.
func (f Function) Evaluator() func(arguments []float64) float64 {
	g, env := f.reader, calc.Scope{}
	return func(arguments []float64) (x float64) {
		for i, place := range f.places {
			if place < g.given {
				x = arguments[i]
			} else {
				x = evaluate(g.programs[place-g.given], env)
			}
			env[g.names[place]], env[g.aliases[place]] = x, x
		}
		return x
	}
}

// evaluate returns a program's number, or NaN if it gives none.
func evaluate(program *calc.Program, env calc.Scope) float64 {
	value, err := program.Run(env)
	if x, isNumber := value.(float64); isNumber && err == nil {
		return x
	}
	return math.NaN()
}
