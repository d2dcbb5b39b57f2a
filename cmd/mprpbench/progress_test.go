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
