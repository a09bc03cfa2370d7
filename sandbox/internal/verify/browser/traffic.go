package browser

import (
	"net/http"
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
	// IsNotFound is set beside HasFailed if the server has no such file.
	IsNotFound bool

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
		if request := t.pending(event.RequestID); request != nil && event.Response.Status >= http.StatusBadRequest {
			request.IsDone, request.HasFailed = true, true
			request.IsNotFound = event.Response.Status == http.StatusNotFound
		}
	case *network.EventLoadingFinished:
		if request := t.pending(event.RequestID); request != nil {
			request.IsDone = true
		}
	case *network.EventLoadingFailed:
		if request := t.pending(event.RequestID); request != nil {
			request.IsDone, request.HasFailed = true, true
		}
	}
}

func (t *traffic) pending(id network.RequestID) *Request {
	index := slices.IndexFunc(*t, func(request Request) bool { return request.id == id && !request.IsDone })
	if index < 0 {
		return nil
	}
	return &(*t)[index]
}

// Requests returns what the newest frame has requested so far.
func (t *Tab) Requests() []Request {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return slices.Clone(t.traffic)
}
