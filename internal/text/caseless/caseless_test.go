package caseless

import "testing"

func TestNamesMatchInAnyCase(t *testing.T) {
	for _, pair := range [][2]string{{"PRP+", "prp+"}, {"Λς", "ΛΣ"}, {"Straße", "STRASSE"}, {"É", "e\u0301"}, {"\u212a", "k"}} {
		if Index([]string{"other", pair[0]}, pair[1]) != 1 || !Equal(pair[0], pair[1]) {
			t.Errorf("%q does not match %q", pair[0], pair[1])
		}
	}
	if Equal("é", "e") {
		t.Error("an accent is not a letter case")
	}
}
