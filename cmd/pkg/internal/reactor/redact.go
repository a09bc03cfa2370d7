package reactor

import (
	"net/url"
	"strings"
)

const maxExcerptLength = 200

// keepSecret has the credential removed from whatever a server says, since some repeat the request.
func (c *Client) keepSecret(credential string) {
	if credential != "" {
		c.secrets = append(c.secrets, credential, url.QueryEscape(credential))
	}
}

func (c *Client) redact(message string) string {
	for _, secret := range c.secrets {
		message = strings.ReplaceAll(message, secret, "[redacted]")
	}
	return message
}

func (c *Client) redactProblems(problems []Problem) []Problem {
	for i := range problems {
		problem := &problems[i]
		for _, field := range []*text{&problem.Code, &problem.Title, &problem.Detail, &problem.Meta.RequestID} {
			*field = text(c.redact(string(*field)))
		}
	}
	return problems
}

// excerpt makes a server's text fit into a message. It redacts first, so that no credential is cut in half.
func (c *Client) excerpt(body string) string {
	line := []rune(strings.Join(strings.Fields(c.redact(body)), " "))
	if len(line) > maxExcerptLength {
		return string(line[:maxExcerptLength]) + "…"
	}
	return string(line)
}
