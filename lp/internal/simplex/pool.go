package simplex

import (
	"github.com/gomory/gomory/lp/internal/buffer"
	"github.com/gomory/gomory/lp/internal/lu"
)

// entryPool is the storage of all columns. It hands out the free end of one
// buffer, and when that is used up the live columns move to the other, so a
// program whose size is steady can be edited without allocating.
type entryPool struct {
	current, spare []lu.Entry
}

// allocate returns an empty column with room for size entries. It may move all others.
func (p *program) allocate(size int) []lu.Entry {
	if cap(p.pool.current)-len(p.pool.current) < size {
		p.repack(p.columns, size+p.nonzeros/2+len(p.columns))
	}
	start := len(p.pool.current)
	p.pool.current = p.pool.current[:start+size]
	return p.pool.current[start : start : start+size]
}

// repack makes the program's columns copies of the given ones, and leaves room
// for extra entries.
func (p *program) repack(columns [][]lu.Entry, extra int) {
	size := extra
	for _, column := range columns {
		size += roomToKeep(column)
	}
	entries, start := buffer.Resize(p.pool.spare, size), 0
	for k, column := range columns {
		end := start + roomToKeep(column)
		p.columns[k], start = append(entries[start:start:end], column...), end
	}
	p.pool = entryPool{current: entries[:start], spare: p.pool.current}
}

func roomToKeep(column []lu.Entry) int { return min(cap(column), 2*len(column)+4) }

// appendEntry adds an entry to the column of variable k.
func (p *program) appendEntry(k int32, a lu.Entry) {
	if size := len(p.columns[k]); size == cap(p.columns[k]) {
		larger := p.allocate(size + size/2 + 4)
		p.columns[k] = append(larger, p.columns[k]...)
	}
	p.columns[k] = append(p.columns[k], a)
	p.nonzeros++
}
