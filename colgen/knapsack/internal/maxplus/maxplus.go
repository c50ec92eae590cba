// Package maxplus is the inner loop of a knapsack table. It is portable Go, and has a
// twin in assembly for amd64 processors with AVX2, which gives the same results.
package maxplus

// lanes is the number of cells that the assembly takes at once.
const lanes = 4

// Merge sets each row[c] to max(without[c], with[c]+profit). It goes from the last
// cell to the first, so without may be row, and with may begin before row in one array.
func Merge(row, without, with []int64, profit int64) {
	without, with = without[:len(row)], with[:len(row)]
	rest := len(row)
	if accelerated && rest >= lanes {
		rest %= lanes
		mergeAVX2(&row[rest], &without[rest], &with[rest], len(row)-rest, profit)
	}
	for c := rest - 1; c >= 0; c-- {
		row[c] = max(without[c], with[c]+profit)
	}
}
