package page

import (
	"net/netip"
	"strings"

	"github.com/nlnwa/whatwg-url/url"
	"golang.org/x/net/publicsuffix"
)

// ParseURL returns the parts of a URL. The base is nil if there is none.
func (*Native) ParseURL(input string, base *string) (map[string]string, error) {
	parsed, err := parseURL(input, base)
	if err != nil {
		return nil, err
	}
	return partsOf(parsed), nil
}

func parseURL(input string, base *string) (*url.Url, error) {
	if base == nil {
		return url.Parse(input)
	}
	parsedBase, err := url.Parse(*base)
	if err != nil {
		return nil, err
	}
	return parsedBase.Parse(input)
}

// SetURLPart returns the parts of a URL after one of its setters. These ignore a value that is not valid.
func (*Native) SetURLPart(href, part, value string) (map[string]string, error) {
	parsed, err := url.Parse(href)
	if err != nil {
		return nil, err
	}
	setters := map[string]func(string){
		"protocol": parsed.SetProtocol, "username": parsed.SetUsername, "password": parsed.SetPassword,
		"host": parsed.SetHost, "hostname": parsed.SetHostname, "port": parsed.SetPort,
		"pathname": parsed.SetPathname, "search": parsed.SetSearch, "hash": parsed.SetHash,
	}
	setters[part](value)
	return partsOf(parsed), nil
}

func partsOf(u *url.Url) map[string]string {
	return map[string]string{
		"href": u.Href(false), "origin": originOf(u), "protocol": u.Protocol(),
		"username": u.Username(), "password": u.Password(), "host": u.Host(), "hostname": u.Hostname(),
		"port": u.Port(), "pathname": u.Pathname(), "search": u.Search(), "hash": u.Hash(),
	}
}

func originOf(u *url.Url) string {
	switch u.Scheme() {
	case "http", "https", "ws", "wss", "ftp":
		return u.Protocol() + "//" + u.Host()
	case "file":
		return "file://"
	case "blob":
		inner, err := url.Parse(u.Pathname())
		if err == nil && strings.HasPrefix(inner.Scheme(), "http") {
			return originOf(inner)
		}
	}
	return "null"
}

// AcceptsCookieDomain tells whether a page on a host may set a cookie with this domain attribute.
// Extensions find the site's domain by trying ever longer ones, so "com" and "co.uk" must fail.
func (*Native) AcceptsCookieDomain(host, domain string) bool {
	if domain == host {
		return true
	}
	if _, err := netip.ParseAddr(host); err == nil {
		return false
	}
	site, err := publicsuffix.EffectiveTLDPlusOne(host)
	return err == nil && strings.HasSuffix(host, "."+domain) && len(domain) >= len(site)
}
