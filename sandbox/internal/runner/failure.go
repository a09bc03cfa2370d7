package runner

import (
	"fmt"
	"strings"
)

// Failure places a message by the stack of a JavaScript error.
func (p *Page) Failure(message, stack string) *Failure {
	return p.explain(p.examine(errorReport{Text: message, Message: message, Stack: stack}))
}

// explain words an error for the author.
func (p *Page) explain(thrown *Thrown) *Failure {
	failure := &Failure{Message: messageOf(thrown)}
	var stack []string
	for _, frame := range thrown.Frames {
		stack = append(stack, fmt.Sprintf("at %s:%d:%d", frame.File, frame.Line, frame.Column))
	}
	failure.Stack = strings.Join(stack, "\n")
	if len(thrown.Frames) > 0 {
		failure.File, failure.Line = thrown.Frames[0].File, thrown.Frames[0].Line
	}
	return failure
}

func messageOf(thrown *Thrown) string {
	if thrown.MissingAPI != "" {
		return thrown.MissingAPI + " is a browser API that this sandbox lacks, a limit of pkg and no fault of the " +
			"extension; try the module in a real browser with pkg serve"
	}
	message := thrown.Text
	if thrown.Message == "Value is not an object: undefined" {
		// goja's words hide the usual cause.
		message += " (was something undefined called as a function?)"
	}
	if thrown.Via == ViaCallback {
		message = "uncaught " + message
	}
	return message
}
