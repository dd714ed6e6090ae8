package words

import (
	"slices"
	"strings"
)

// Nearest returns up to three of the known words that are about as close to word as the closest.
func Nearest(word string, known []string) []string {
	type match struct {
		word     string
		distance int
	}
	typed := comparableRunes(word)
	var best []match
	for _, candidate := range known {
		if slices.ContainsFunc(best, func(m match) bool { return m.word == candidate }) {
			continue
		}
		other := comparableRunes(candidate)
		distance := editDistance(typed, other)
		if len(typed) >= 3 && strings.Contains(string(other), string(typed)) {
			distance = min(distance, 1)
		}
		best = append(best, match{candidate, distance})
		slices.SortStableFunc(best, func(a, b match) int { return a.distance - b.distance })
		best = best[:min(len(best), 3)]
	}
	var words []string
	for _, m := range best {
		if m.distance <= best[0].distance+1 {
			words = append(words, m.word)
		}
	}
	return words
}

// comparableRunes folds case, and truncates so that the quadratic distance stays cheap.
func comparableRunes(word string) []rune {
	runes := []rune(strings.ToLower(word))
	return runes[:min(len(runes), 40)]
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
