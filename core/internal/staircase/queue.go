package staircase

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// function is a method of core.Monotone.
type function func(context.Context, core.Batch, []float64) error

// queue gathers questions for the model, so that one call answers them all.
// Answers that are known without the model keep their place in line.
type queue struct {
	values  []float64
	pending core.Batch
	slots   []int // where in values each pending answer belongs
	replies []float64
}

func (q *queue) know(value float64) { q.values = append(q.values, value) }

func (q *queue) ask(row int, x, at float64) {
	q.pending.Rows = append(q.pending.Rows, row)
	q.pending.X = append(q.pending.X, x)
	q.pending.At = append(q.pending.At, at)
	q.slots = append(q.slots, len(q.values))
	q.know(0)
}

// answers empties the queue, and returns its answers in order. They are valid
// until the next question.
func (q *queue) answers(ctx context.Context, name string, call function) ([]float64, error) {
	values := q.values
	q.values = q.values[:0]
	if len(q.slots) > 0 {
		q.replies = resize(q.replies, len(q.slots))
		if err := call(ctx, q.pending, q.replies); err != nil {
			return nil, fmt.Errorf("evaluating %s: %w", name, err)
		}
		for i, slot := range q.slots {
			values[slot] = q.replies[i]
		}
		q.pending = core.Batch{Rows: q.pending.Rows[:0], X: q.pending.X[:0], At: q.pending.At[:0]}
		q.slots = q.slots[:0]
	}
	if slices.ContainsFunc(values, math.IsNaN) {
		return nil, fmt.Errorf("the model's %s gave NaN", name)
	}
	return values, nil
}

// resize returns a slice of length n and any content, in s's memory if it fits.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
