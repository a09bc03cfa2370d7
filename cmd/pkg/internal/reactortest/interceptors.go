package reactortest

import (
	"io"
	"net/http"
	"net/http/httptest"
)

// Answer gives the response without carrying out the request. The headers are names and values in turn.
func Answer(status int, body string, headers ...string) Interceptor {
	return func(w http.ResponseWriter, _ *http.Request, _ http.HandlerFunc) {
		for i := 0; i+1 < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body) // the client may be gone
	}
}

// Throttle answers as Adobe's gateway does when requests come too fast.
func Throttle(headers ...string) Interceptor {
	return Answer(http.StatusTooManyRequests, `{"error_code": "429050", "message": "Too many requests"}`, headers...)
}

// Disconnect breaks off in the middle of a response, without carrying out the request.
func Disconnect(w http.ResponseWriter, _ *http.Request, _ http.HandlerFunc) {
	w.Header().Set("Content-Length", "100")
	_, _ = io.WriteString(w, `{"data": `)
	_ = http.NewResponseController(w).Flush()
	panic(http.ErrAbortHandler)
}

// AfterServing carries out the request, and then lets the interceptor answer it.
func AfterServing(answer Interceptor) Interceptor {
	return func(w http.ResponseWriter, r *http.Request, serve http.HandlerFunc) {
		serve(httptest.NewRecorder(), r)
		answer(w, r, serve)
	}
}

// Before calls the function, and then serves the request as usual.
func Before(do func()) Interceptor {
	return func(w http.ResponseWriter, r *http.Request, serve http.HandlerFunc) {
		do()
		serve(w, r)
	}
}
