package main

import (
	"testing"
	"time"
)

func TestTheTimeLeftIgnoresAReplay(t *testing.T) {
	var recent pace
	var got string
	for second := 1; second <= 10; second++ { // 900 calls at once, and then one a second
		got = recent.describe(progress{900 + second, 1000, "calls"}, time.Duration(second)*time.Second)
	}
	if want := "910 of 1000 calls, about 1m30s left"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestProgressFitsANarrowTerminal(t *testing.T) {
	const text = "387 of 4000 calls, 274 points, about 53s left"
	for columns, want := range map[int]string{0: text, 80: text, 29: "387 of 4000 calls", 5: ""} {
		if got := besideBar(text, columns); got != want {
			t.Errorf("in %d columns: %q", columns, got)
		}
	}
}
