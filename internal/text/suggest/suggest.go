// Package suggest finds the name that a user probably meant.
package suggest

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"mprpbench/internal/text/caseless"
)

// Nearest returns the candidate that name is most likely a slip for, ignoring
// letter case, or "" if it is not likely a slip for any.
func Nearest(name string, candidates []string) string {
	typed := []rune(string(caseless.KeyOf(name)))
	typed = typed[:min(len(typed), 100)]
	best, least := "", 0.0
	for _, candidate := range candidates {
		distance, isLikely := compare(typed, []rune(string(caseless.KeyOf(candidate))))
		if isLikely && (best == "" || distance < least) {
			best, least = candidate, distance
		}
	}
	return best
}

// compare returns the edits between two names. A slip is likely if it takes at
// most one edit in three letters and three in all, or shuffles the letters; or,
// from four letters on, if it cuts a name short or changes two inner letters.
func compare(a, b []rune) (distance float64, isLikely bool) {
	edits := levenshtein.ComputeDistance(string(a), string(b))
	if edits > 0 && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b))) {
		return 0.9, true
	}
	shorter, longer := min(len(a), len(b)), max(len(a), len(b))
	isCutShort := shorter >= 4 && slices.Equal(a[:shorter], b[:shorter])
	isMisspelt := shorter >= 4 && edits <= 2 && a[0] == b[0] && a[len(a)-1] == b[len(b)-1]
	return float64(edits), edits <= min(3, longer/3) || isCutShort || isMisspelt
}

// Hint returns a clause that ends a message about an unknown name: the nearest
// candidate if there is one, else all of them if they are few.
func Hint(name string, candidates []string) string {
	if nearest := Nearest(name, candidates); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	if len(candidates) == 0 || len(candidates) > 24 {
		return ""
	}
	return "; the choices are " + strings.Join(candidates, ", ")
}
