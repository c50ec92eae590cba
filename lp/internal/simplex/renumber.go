package simplex

// numberKept numbers, from 0, the elements of renumber that are not negative.
func numberKept(renumber []int32) {
	next := int32(0)
	for i, mark := range renumber {
		if mark >= 0 {
			renumber[i] = next
			next++
		}
	}
}

// compact keeps the elements of s whose new number is not negative.
func compact[T any](s []T, renumber []int32) []T {
	kept := s[:0]
	for i, to := range renumber {
		if to >= 0 {
			kept = append(kept, s[i])
		}
	}
	clear(s[len(kept):])
	return kept
}

// translate replaces indices by their new numbers, and drops those that have none.
func translate(indices, renumber []int32) []int32 {
	kept := indices[:0]
	for _, i := range indices {
		if renumber[i] >= 0 {
			kept = append(kept, renumber[i])
		}
	}
	return kept
}
