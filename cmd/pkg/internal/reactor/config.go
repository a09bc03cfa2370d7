// Package reactor is a client for the extension packages of Adobe's Reactor API. It is for Adobe Tags only.
package reactor

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strings"
	"time"
)

// DefaultScope is what Adobe's uploader asks for.
const DefaultScope = "AdobeID,openid,read_organizations,additional_info.job_function," +
	"additional_info.projectedProductContext,additional_info.roles"

// Environment is one of Adobe's installations of the API.
type Environment struct {
	APIURL, TokenURL string
	// VariableSuffix ends the names of the environment variables that hold its credentials.
	VariableSuffix string
}

const productionTokenURL = "https://ims-na1.adobelogin.com/ims/token/v3"

// Environments has each environment by the name that Adobe's uploader gives it.
var Environments = map[string]Environment{
	"production": {
		APIURL:   "https://reactor.adobe.io",
		TokenURL: productionTokenURL,
	},
	"stage": {
		APIURL:         "https://reactor-stage.adobe.io",
		TokenURL:       "https://ims-na1-stg1.adobelogin.com/ims/token/v3",
		VariableSuffix: "_STAGE",
	},
	"development": {
		APIURL:         "https://reactor-dev.adobe.io",
		TokenURL:       productionTokenURL,
		VariableSuffix: "_DEVELOPMENT",
	},
}

// DialFunc opens a network connection.
type DialFunc func(ctx context.Context, network, address string) (net.Conn, error)

// Config says how to reach Adobe, and as whom.
type Config struct {
	// APIURL is what precedes /extension_packages.
	APIURL, TokenURL string
	// AccessToken, if set, is used as it is, and no token is requested.
	AccessToken                   string
	ClientID, ClientSecret, Scope string

	UserAgent string
	Dial      DialFunc
	// Proxy chooses the proxy for a URL. If it is nil, there is none.
	Proxy func(*url.URL) (*url.URL, error)
	// RootCAs replaces the system's certificate authorities, if set.
	RootCAs *x509.CertPool
	// RetryWait is the pause before the first retry. It doubles for each further one.
	RetryWait time.Duration

	// OnRetry is told why the client pauses, and OnRequest of each request. Neither is ever given a credential.
	OnRetry, OnRequest func(line string)
}

// CheckURL returns an error unless credentials may be sent to the URL.
// The error does not repeat the URL, which may hold a password.
func CheckURL(text string) error {
	parsed, err := url.Parse(text)
	if err != nil || parsed.Hostname() == "" || (parsed.Scheme != "https" && parsed.Scheme != "http") {
		return errors.New("must be a URL that starts with https://")
	}
	if parsed.User != nil {
		return errors.New("must not contain a user name or password")
	}
	if strings.ContainsAny(text, "?#") {
		return errors.New("must not contain a query or fragment")
	}
	if parsed.Scheme == "http" && !isLoopback(parsed.Hostname()) {
		return fmt.Errorf("would send credentials to %s over plain HTTP: use https:// (http:// is for loopback only)",
			parsed.Hostname())
	}
	return nil
}

func isLoopback(host string) bool {
	if strings.EqualFold(host, "localhost") {
		return true
	}
	ip, err := netip.ParseAddr(host)
	return err == nil && ip.IsLoopback()
}
