package table

// A batch is loaded once it has so many cells or bytes.
const batchCells, batchBytes = 1 << 19, 4 << 20

// loader puts rows of text into a table's columns, while the next ones are being read. It goes
// a column at a time, which in a wide table spares a miss of the cache for every cell.
type loader struct {
	cells, spare []string // row after row
	bytes        int
	grown        chan int // tells by how many bytes the batch under way made the columns grow
}

// queue adds a row to the next batch.
func (t *Table) queue(cells []string, bytes int) error {
	l := t.loader
	if l.cells, l.bytes = append(l.cells, cells...), l.bytes+bytes; len(l.cells) < batchCells && l.bytes < batchBytes {
		return nil
	}
	return t.load()
}

// load waits for the batch under way, and starts on the next.
func (t *Table) load() error {
	if err := t.await(); err != nil {
		return err
	}
	l := t.loader
	cells, columns, grown := l.cells, t.columns, make(chan int, 1)
	l.cells, l.spare, l.bytes, l.grown = l.spare[:0], cells, 0, grown
	go func() {
		total := 0
		for j, c := range columns {
			total += c.addEvery(cells[min(j, len(cells)):], len(columns))
		}
		grown <- total
	}()
	return nil
}

func (t *Table) await() error {
	if l := t.loader; l.grown != nil {
		t.held, l.grown = t.held+<-l.grown, nil
	}
	return t.checkHeld()
}

// loading calls fill with a loader in place, and returns when all its rows are in the columns.
func (t *Table) loading(fill func() error) error {
	t.loader = new(loader)
	defer func() { t.loader = nil }()
	if err := fill(); err != nil {
		return err
	}
	if err := t.load(); err != nil {
		return err
	}
	return t.await()
}
