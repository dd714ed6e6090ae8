package graph

// Sets is a union-find structure.
type Sets struct{ parent []int }

// Reset makes n sets of one.
func (s *Sets) Reset(n int) {
	s.parent = Sized(s.parent, n)
	for i := range s.parent {
		s.parent[i] = i
	}
}

// Find returns the representative of v's set.
func (s *Sets) Find(v int) int {
	for s.parent[v] != v {
		s.parent[v] = s.parent[s.parent[v]]
		v = s.parent[v]
	}
	return v
}

// Join merges a's set into b's, whose representative stays, and reports whether they differed.
func (s *Sets) Join(a, b int) bool {
	a, b = s.Find(a), s.Find(b)
	s.parent[a] = b
	return a != b
}

// Number gives the sets the numbers 0..count-1 and returns each element's, in buffer's memory.
func (s *Sets) Number(buffer []int) (numbers []int, count int) {
	numbers = Sized(buffer, len(s.parent))
	for v, parent := range s.parent {
		if parent == v {
			numbers[v] = count
			count++
		}
	}
	for v := range numbers {
		numbers[v] = numbers[s.Find(v)]
	}
	return numbers, count
}

// Split undoes joins: it makes sets of one of these elements, which must be whole sets.
func (s *Sets) Split(elements []int) {
	for _, v := range elements {
		s.parent[v] = v
	}
}
