// Package worker runs users' code in a child process. goja cannot interrupt a
// native call, and one large allocation is fatal in Go, so only a process can be held to limits.
package worker

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"extpkg/packager/diagnostic"
)

const (
	marker        = "PKG_WORKER"
	exitMemory    = 3
	maxOutputSize = 64 << 20
)

// Limits bound one child.
type Limits struct {
	// Time is real time. It starts anew whenever the receiver says that a new task began.
	Time   time.Duration
	Memory int64
}

// LimitError says which limit the code met.
type LimitError struct{ Message string }

func (e *LimitError) Error() string { return e.Message }

type request struct {
	Memory int64
	Job    any
}

// Run hands job to a child, and each message of the child to receive.
func Run[Message any](ctx context.Context, job any, limits Limits, receive func(Message) (newTask bool)) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var stderr bytes.Buffer
	child := exec.CommandContext(ctx, self)
	child.Env, child.Stderr = append(os.Environ(), marker+"=1"), &stderr
	// The child ends when this pipe closes, so it cannot outlive a killed parent.
	stdin, inErr := child.StdinPipe()
	stdout, outErr := child.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return err
	}
	if err := child.Start(); err != nil {
		return fmt.Errorf("cannot start the sandbox process: %w", err)
	}
	deadline := time.AfterFunc(limits.Time, func() {
		stop(&LimitError{fmt.Sprintf("the code ran past the time limit of %s; is there an endless loop?", limits.Time)})
	})
	defer deadline.Stop()
	_ = json.NewEncoder(stdin).Encode(request{limits.Memory, job}) // Wait tells of a child that died
	output := &io.LimitedReader{R: stdout, N: maxOutputSize}
	for decoder := json.NewDecoder(output); ; {
		var message Message
		if decoder.Decode(&message) != nil {
			break
		}
		if receive(message) {
			deadline.Reset(limits.Time)
		}
	}
	if output.N == 0 {
		stop(&LimitError{"the code wrote more than the output limit of " + diagnostic.Size(maxOutputSize)})
	}
	if err := child.Wait(); err != nil {
		return explain(ctx, child.ProcessState, stderr.String(), limits)
	}
	return nil
}

func explain(ctx context.Context, state *os.ProcessState, stderr string, limits Limits) error {
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case state.ExitCode() == exitMemory, strings.Contains(stderr, "out of memory"),
		strings.Contains(stderr, "makeslice"):
		return &LimitError{"the code went past the memory limit of " + diagnostic.Size(limits.Memory)}
	case strings.Contains(stderr, "stack overflow"):
		return &LimitError{"the code went past the stack limit; is there an endless recursion?"}
	}
	cause, _, _ := strings.Cut(stderr, "\n")
	return fmt.Errorf("the sandbox process ended (%s) %s", state, cause)
}
