package profile

import "sync"

// shelfSize is the most likelihoods that are kept in windows which may not be needed again.
const shelfSize = 1 << 23

// shelf keeps the windows that were used last. It is safe for concurrent use.
type shelf struct {
	mutex   sync.Mutex
	entries []*entry // the latest is first
}

type entry struct {
	first, size int
	window      func() (*window, error)
}

// get returns the window that starts at a step, and builds it if need be.
func (s *shelf) get(first int, build func() (*window, error)) (*window, error) {
	s.mutex.Lock()
	wanted := &entry{first: first, window: sync.OnceValues(build)}
	kept, size := []*entry{wanted}, 0
	for _, e := range s.entries {
		if size += e.size; e.first == first {
			wanted, kept[0] = e, e
		} else if size <= shelfSize {
			kept = append(kept, e)
		}
	}
	s.entries = kept
	s.mutex.Unlock()

	w, err := wanted.window()
	if err == nil {
		s.mutex.Lock()
		wanted.size = len(w.columns) * len(w.weights)
		s.mutex.Unlock()
	}
	return w, err
}
