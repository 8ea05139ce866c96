package plugin

import (
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// registry numbers the problems, plans and chains that a plugin holds for the host.
type registry struct {
	mu      sync.Mutex
	last    uint64
	entries map[uint64]entry
	members map[uint64][]uint64 // the ids that belong to each problem, and its own
}

type entry struct {
	value   any
	problem uint64 // the id of the problem that it belongs to
}

// add stores a value that belongs with the one numbered parent, or with itself
// if parent is 0.
func (r *registry) add(parent uint64, value any) uint64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.entries == nil {
		r.entries, r.members = map[uint64]entry{}, map[uint64][]uint64{}
	}
	r.last++
	problem := r.last
	if parent != 0 {
		problem = r.entries[parent].problem
	}
	r.entries[r.last], r.members[problem] = entry{value, problem}, append(r.members[problem], r.last)
	return r.last
}

// release forgets a problem and all that belongs to it.
func (r *registry) release(problem uint64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, id := range r.members[problem] {
		delete(r.entries, id)
	}
	delete(r.members, problem)
}

// lookup returns the value numbered id, which must be a T.
func lookup[T any](r *registry, id uint64) (T, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	value, ok := r.entries[id].value.(T)
	if !ok {
		return value, status.Errorf(codes.NotFound, "id %d is unknown, released, or of another kind", id)
	}
	return value, nil
}
