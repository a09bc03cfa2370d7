package runner

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/dop251/goja"
)

const maxFrames = 12

func describeFailure(err error) string {
	if _, overflow := errors.AsType[*goja.StackOverflowError](err); overflow {
		return "the code went past the stack limit; is there an endless recursion?"
	}
	if thrown, ok := errors.AsType[*goja.Exception](err); ok {
		return thrown.Value().String()
	}
	return err.Error()
}

// stackOf returns the stack of an error that ended a call into goja.
func stackOf(err error) string {
	if overflow, ok := errors.AsType[*goja.StackOverflowError](err); ok {
		return overflow.String()
	}
	if thrown, ok := errors.AsType[*goja.Exception](err); ok {
		return thrown.String()
	}
	return ""
}

// failure keeps the frames of a goja stack that lie in the author's source.
func (s *session) failure(message, stack string) *Failure {
	// goja's words hide the usual cause: a call of something that is not there.
	message = strings.Replace(message, "Value is not an object: undefined",
		"Value is not an object: undefined (was something undefined called as a function?)", 1)
	failure := &Failure{Message: blameSandbox(message)}
	var frames []string
	gojaFrame := regexp.MustCompile(`(?m)^\s*at (?:(\S+) \()?(.+):(\d+):(\d+)\(\d+\)`)
	for _, frame := range gojaFrame.FindAllStringSubmatch(stack, 10*maxFrames) {
		line, _ := strconv.Atoi(frame[3]) // both are digits
		column, _ := strconv.Atoi(frame[4])
		from := s.origins[frame[2]]
		if from == nil || len(frames) == maxFrames {
			continue
		}
		file, line, column := from(line, column)
		if file == "" {
			continue
		}
		if failure.File == "" {
			failure.File, failure.Line = file, line
		}
		frames = append(frames, fmt.Sprintf("at %s:%d:%d", file, line, column))
	}
	failure.Stack = strings.Join(frames, "\n")
	return failure
}
