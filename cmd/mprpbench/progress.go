package main

import (
	"math"
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"mprpbench/internal/bench/periodic"
)

// showProgress shows a bar on a terminal, and elsewhere a line each time that
// another tenth is done, at most every two seconds. A slow run also gets lines
// at ever longer intervals, so that it is never silent for long.
func showProgress(cmd *cobra.Command, done *atomic.Int64, total int, quiet bool) (stop func()) {
	if quiet || total == 0 {
		return func() {}
	}
	if file, ok := cmd.ErrOrStderr().(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		began, tenths, due := time.Now(), 0, 5*time.Second
		return periodic.Start(2*time.Second, func() {
			count, elapsed := int(done.Load()), time.Since(began)
			if 10*count/total > tenths || count > 0 && elapsed > due {
				tenths, due = 10*count/total, 3*elapsed
				left := time.Duration(min(float64(elapsed)*float64(total-count)/float64(count), math.MaxInt64/2))
				say(cmd, "%d of %d runs, about %v left", count, total, left.Round(time.Second))
			}
		})
	}
	bar := progressbar.NewOptions(total, progressbar.OptionSetWriter(cmd.ErrOrStderr()), progressbar.OptionShowCount(),
		progressbar.OptionSetPredictTime(true), progressbar.OptionSetWidth(30), progressbar.OptionClearOnFinish())
	// A bar that cannot be drawn is no reason to stop the work.
	stopBar := periodic.Start(100*time.Millisecond, func() { _ = bar.Set64(done.Load()) })
	return func() {
		stopBar()
		_ = bar.Clear()
	}
}
