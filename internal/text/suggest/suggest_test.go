package suggest

import "testing"

func TestHint(t *testing.T) {
	names := []string{"JOS1", "MOP1", "SP1", "starts"}
	for name, want := range map[string]string{
		"jos":         "; did you mean JOS1?",
		"JSO1":        "; did you mean JOS1?",
		"strats":      "; did you mean starts?",
		"START":       "; did you mean starts?",
		"starts-each": "; did you mean starts?",
		"y":           "; the choices are JOS1, MOP1, SP1, starts",
		"ZDT1":        "; the choices are JOS1, MOP1, SP1, starts",
		"steps":       "; the choices are JOS1, MOP1, SP1, starts",
		"stahds":      "; did you mean starts?",
		"xyzzy":       "; the choices are JOS1, MOP1, SP1, starts",
	} {
		if got := Hint(name, names); got != want {
			t.Errorf("Hint(%q) = %q, want %q", name, got, want)
		}
	}
}
