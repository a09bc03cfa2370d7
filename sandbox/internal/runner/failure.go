package runner

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dop251/goja"
)

const maxFrames = 12

// missingAPIs are what browsers have and the page lacks, as globals or as methods.
const missingAPIs = `ResizeObserver PerformanceObserver WebSocket Worker SharedWorker EventSource
BroadcastChannel indexedDB caches Intl customElements Notification Audio FileReader File ReadableStream WritableStream
CompressionStream WebAssembly WeakRef CSS XMLSerializer XPathResult NodeFilter Range ShadowRoot SVGElement TouchEvent
visualViewport getSelection cookieStore RTCPeerConnection OffscreenCanvas AudioContext FontFace speechSynthesis
getContext attachShadow animate createRange createTreeWalker evaluate elementFromPoint scrollIntoView checkValidity
importKey sign encrypt decrypt createObjectURL`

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
	failure := &Failure{Message: blameSandbox(message)}
	var frames []string
	for _, frame := range regexp.MustCompile(`(?m)^\s*at (?:(\S+) \()?(.+):(\d+):(\d+)\(\d+\)`).FindAllStringSubmatch(stack, 10*maxFrames) {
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

func blameSandbox(message string) string {
	match := regexp.MustCompile(`(\w+) is not defined|has no member '(\w+)'`).FindStringSubmatch(message)
	if match == nil || !slices.Contains(strings.Fields(missingAPIs), match[1]+match[2]) {
		return message
	}
	return fmt.Sprintf("%s is a browser API that this sandbox lacks, a limit of pkg and no fault of the extension; "+
		"try the module in a real browser with pkg serve", match[1]+match[2])
}
