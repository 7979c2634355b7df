package cancel_test

import (
	"context"
	"testing"

	"github.com/modarith/modarith/internal/plumbing/cancel"
)

func TestSignalFollowsItsContext(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	s := cancel.Signal(ctx.Done())
	if s.Stopped() || cancel.Signal(nil).Stopped() {
		t.Error("a live context, or none, stops the work")
	}
	stop()
	for range 2 {
		if !s.Stopped() {
			t.Error("a context that is done does not stop the work")
		}
	}
}
