package reactor

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/hashicorp/go-retryablehttp"
	"golang.org/x/oauth2"
)

const mediaType = "application/vnd.api+json"

// Client calls the API. It retries reads, but never a write. It is not safe for concurrent use.
type Client struct {
	config    Config
	transport *http.Transport
	token     *oauth2.Token
	secrets   []string
}

// NewClient returns a client, which has not yet connected. Close it after use.
func NewClient(config Config) (*Client, error) {
	if err := CheckURL(config.APIURL); err != nil {
		return nil, fmt.Errorf("--api-url %w", err)
	}
	if err := CheckURL(config.TokenURL); err != nil {
		return nil, fmt.Errorf("--token-url %w", err)
	}
	client := &Client{config: config, transport: newTransport(config)}
	client.keepSecret(config.ClientSecret)
	client.keepSecret(config.AccessToken)
	return client, nil
}

// Close ends the client's connections.
func (c *Client) Close() { c.transport.CloseIdleConnections() }

// call is one request to the API.
type call struct {
	// purpose names the call in messages, like "the upload".
	purpose string
	method  string
	// path follows /extension_packages.
	path        string
	contentType string
	body        []byte
}

// send makes the call, and once more with a new token if the server has refused the old one.
// A write is safe to repeat then, since the server did not let it in.
func (c *Client) send(ctx context.Context, call call) (*response, error) {
	answer, err := c.sendWithToken(ctx, call)
	if unauthorized(err) != nil && c.config.AccessToken == "" {
		c.token = nil
		answer, err = c.sendWithToken(ctx, call)
	}
	if failure := unauthorized(err); failure != nil {
		return nil, c.rejectedTokenError(failure)
	}
	return answer, err
}

// unauthorized returns the error if it is the API's refusal of a token, and otherwise nil.
func unauthorized(err error) *Error {
	failure, ok := errors.AsType[*Error](err)
	if ok && failure.Code == codeRefused && failure.Status == http.StatusUnauthorized {
		return failure
	}
	return nil
}

func (c *Client) sendWithToken(ctx context.Context, call call) (*response, error) {
	token, err := c.accessToken(ctx)
	if err != nil {
		return nil, err
	}
	target := strings.TrimRight(c.config.APIURL, "/") + "/extension_packages" + call.path
	request, err := retryablehttp.NewRequestWithContext(ctx, call.method, target, nil)
	if err != nil {
		return nil, err
	}
	if call.body != nil {
		if err := request.SetBody(call.body); err != nil {
			return nil, err
		}
		request.Header.Set("Content-Type", call.contentType)
	}
	request.Header.Set("Accept", mediaType+";revision=1")
	request.Header.Set("Authorization", "Bearer "+token)
	request.Header.Set("Cache-Control", "no-cache")
	request.Header.Set("User-Agent", c.config.UserAgent)
	request.Header.Set("X-Api-Key", "Activation-DTM")
	return c.do(request, call.purpose, call.method == http.MethodGet)
}
