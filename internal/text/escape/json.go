package escape

import (
	"fmt"
	"strings"
	"unicode"
)

// JSONControls spells out, in JSON's own way, the control characters that
// encoding/json leaves in strings. The text's value does not change.
func JSONControls(text string) string {
	var out strings.Builder
	for _, r := range text {
		if r > '~' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
