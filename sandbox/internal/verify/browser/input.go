package browser

import "github.com/chromedp/cdproto/input"

// Point is a place in the window, in CSS pixels.
type Point struct {
	X, Y float64
}

// Key is a key that types no text.
type Key struct {
	name string
	code int64
}

// The keys that a form needs.
var (
	Backspace = Key{name: "Backspace", code: 8}
	Escape    = Key{name: "Escape", code: 27}
	End       = Key{name: "End", code: 35}
	ArrowDown = Key{name: "ArrowDown", code: 40}
)

// Click presses and releases the left mouse button. Like all input here, the page cannot tell it from a person's.
func (t *Tab) Click(at Point) error {
	event := input.DispatchMouseEventParams{
		Type: "mousePressed", X: at.X, Y: at.Y, Button: "left", Buttons: 1, ClickCount: 1, Force: 0.5,
	}
	if err := send(t, input.DispatchMouseEvent, event); err != nil {
		return err
	}
	event.Type, event.Buttons, event.Force = "mouseReleased", 0, 0
	return send(t, input.DispatchMouseEvent, event)
}

// Press presses and releases a key.
func (t *Tab) Press(key Key) error {
	event := input.DispatchKeyEventParams{
		Type: "rawKeyDown", Key: key.name, Code: key.name, WindowsVirtualKeyCode: key.code,
	}
	if err := send(t, input.DispatchKeyEvent, event); err != nil {
		return err
	}
	event.Type = "keyUp"
	return send(t, input.DispatchKeyEvent, event)
}

// Type replaces the selection with a text. A key follows it, for the pages that listen only to keys.
func (t *Tab) Type(text string) error {
	if text == "" {
		return t.Press(Backspace)
	}
	if err := send(t, input.InsertText, input.InsertTextParams{Text: text}); err != nil {
		return err
	}
	return t.Press(End)
}
