package exec

import "slices"

// A tupleSet numbers distinct tuples of canonical IDs, all of one width, in the order in which
// they are added. It is a hash table with open addressing.
type tupleSet struct {
	terms   *Terms
	width   int
	count   int
	tuples  []ID
	slots   []int32 // 1 + a tuple's number, or 0
	charged int
}

func newTupleSet(terms *Terms, width int) *tupleSet {
	return &tupleSet{terms: terms, width: width, slots: make([]int32, 16)}
}

func (s *tupleSet) tuple(n int) []ID { return s.tuples[n*s.width : (n+1)*s.width] }

// slot returns the slot that has a tuple, or the empty one where it belongs.
func (s *tupleSet) slot(tuple []ID) *int32 {
	var hash uint64
	for _, id := range tuple {
		hash = (hash ^ uint64(id)) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	for mask := uint64(len(s.slots) - 1); ; hash++ {
		slot := &s.slots[hash&mask]
		if *slot == 0 || slices.Equal(s.tuple(int(*slot-1)), tuple) {
			return slot
		}
	}
}

// find returns a tuple's number, or -1.
func (s *tupleSet) find(tuple []ID) int { return int(*s.slot(tuple)) - 1 }

// add returns a tuple's number, and whether it is new.
func (s *tupleSet) add(tuple ...ID) (int, bool) {
	slot := s.slot(tuple)
	if *slot != 0 {
		return int(*slot - 1), false
	}
	s.tuples = append(s.tuples, tuple...)
	s.count++
	*slot = int32(s.count)
	if 2*s.count > len(s.slots) {
		s.grow()
	}
	return s.count - 1, true
}

func (s *tupleSet) grow() {
	more := len(s.slots) * (4 + 5*s.width)
	s.terms.Charge(more)
	s.charged += more
	s.slots = make([]int32, 2*len(s.slots))
	for n := range s.count {
		*s.slot(s.tuple(n)) = int32(n + 1)
	}
}

// free gives the set's memory back to the budget.
func (s *tupleSet) free() { s.terms.Charge(-s.charged) }
