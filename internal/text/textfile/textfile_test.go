package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for name, raw := range map[string]string{
		"UTF-8":            "é,1\n",
		"BOM and CRLF":     "\xef\xbb\xbfé,1\r\n",
		"CR":               "é,1\r",
		"Windows-1252":     "\xe9,1\n",
		"UTF-16LE":         "\xff\xfe\xe9\x00,\x001\x00\r\x00\n\x00",
		"UTF-16BE":         "\xfe\xff\x00\xe9\x00,\x001\x00\n",
		"UTF-16, unmarked": "\xe9\x00,\x001\x00\n\x00",
	} {
		if got, err := Decode(raw); got != "é,1\n" || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
	for _, raw := range []string{"PK\x03\x04abc", "some text, then \x00 a zero", "é and a stray \xe9", "\xd0\xee\xef\xf3 in Windows-1251"} {
		if _, err := Decode(raw); err == nil {
			t.Errorf("%q was taken for text", raw)
		}
	}
}

func TestReadHasALimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large")
	if err := os.WriteFile(path, make([]byte, 1<<20+1), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path, 1<<20); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("error %v, want the limit", err)
	}
}
