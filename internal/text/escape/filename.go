package escape

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)

// FileName makes a name safe as a file name on Linux, macOS and Windows, and
// as an argument in a shell. Different names can give the same file name.
func FileName(name string) string {
	const longest = 50 // characters, of up to four bytes each
	runes := []rune(name)
	runes = runes[:min(len(runes), longest)]
	for i, r := range runes {
		punctuation := "+=-."
		if i == 0 {
			punctuation = ""
		}
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(punctuation, r) {
			runes[i] = '_'
		}
	}
	safe := string(runes)
	if safe == "" || windowsDevice.MatchString(safe) {
		return "_" + safe
	}
	return safe
}

// DistinctFileName is FileName, with a digest of the name added if that is taken.
func DistinctFileName(name string, taken func(fileName string) bool) string {
	safe := FileName(name)
	if taken(safe) {
		digest := sha256.Sum256([]byte(name))
		return fmt.Sprintf("%s-%x", safe, digest[:4])
	}
	return safe
}
