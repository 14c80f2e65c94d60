package overlay

import "slices"

const pageSize = 1024

// A numberMap maps record numbers to others, and to 0 by default. It is an array in pages, which
// its clones share until they write to them.
type numberMap struct {
	pages []*[pageSize]uint32
	own   map[uint32]bool // the pages that are not shared with the map that this is a clone of
}

func (m *numberMap) get(key uint32) uint32 {
	if n := int(key / pageSize); n < len(m.pages) && m.pages[n] != nil {
		return m.pages[n][key%pageSize]
	}
	return 0
}

func (m *numberMap) set(key, value uint32) {
	n := key / pageSize
	if !m.own[n] {
		m.pages = append(m.pages, make([]*[pageSize]uint32, max(0, int(n)+1-len(m.pages)))...)
		page := new([pageSize]uint32)
		if m.pages[n] != nil {
			*page = *m.pages[n]
		}
		if m.own == nil {
			m.own = map[uint32]bool{}
		}
		m.pages[n], m.own[n] = page, true
	}
	m.pages[n][key%pageSize] = value
}

// clone returns a copy. m must not be changed afterwards.
func (m *numberMap) clone() numberMap { return numberMap{pages: slices.Clone(m.pages)} }

func (m *numberMap) size() int {
	size := 8 * len(m.pages)
	for _, page := range m.pages {
		if page != nil {
			size += 4 * pageSize
		}
	}
	return size
}
