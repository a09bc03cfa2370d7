package browser

import (
	"slices"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/network"
)

// Request is a frame's request for a page, a script or data. Images, fonts and styles change no behaviour.
type Request struct {
	URL string
	// IsData is true for fetch and XMLHttpRequest.
	IsData    bool
	IsDone    bool
	HasFailed bool

	id network.RequestID
}

// traffic is what the newest frame has requested.
type traffic []Request

func (t *traffic) record(event any, frame cdp.FrameID) {
	switch event := event.(type) {
	case *network.EventRequestWillBeSent:
		isData := event.Type == "XHR" || event.Type == "Fetch"
		isCode := event.Type == "Script" || event.Type == "Document"
		if event.FrameID == frame && (isData || isCode) && event.RedirectResponse == nil {
			*t = append(*t, Request{id: event.RequestID, URL: event.Request.URL, IsData: isData})
		}
	case *network.EventResponseReceived:
		if event.Response.Status >= 400 {
			t.end(event.RequestID, true)
		}
	case *network.EventLoadingFinished:
		t.end(event.RequestID, false)
	case *network.EventLoadingFailed:
		t.end(event.RequestID, true)
	}
}

func (t traffic) end(id network.RequestID, hasFailed bool) {
	for i := range t {
		if t[i].id == id && !t[i].IsDone {
			t[i].IsDone, t[i].HasFailed = true, hasFailed
		}
	}
}

// Requests returns what the newest frame has requested so far.
func (t *Tab) Requests() []Request {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return slices.Clone(t.traffic)
}
