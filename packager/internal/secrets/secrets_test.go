package secrets

import (
	"crypto/ed25519"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"strconv"
	"strings"
	"testing"

	"extpkg/packager/archive"
)

func TestCheck(t *testing.T) {
	der, err := x509.MarshalPKCS8PrivateKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize)))
	if err != nil {
		t.Fatal(err)
	}
	key := string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}))
	lines := strings.Split(strings.TrimSpace(key), "\n")
	header, body, footer := lines[0], lines[1], lines[2]
	encrypted := pem.EncodeToMemory(&pem.Block{
		Type: "RSA PRIVATE KEY", Bytes: der, Headers: map[string]string{"Proc-Type": "4,ENCRYPTED"},
	})
	const pkcs12 = "\x30\x10\x02\x01\x03\x30\x0b\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x01"

	for _, test := range []struct{ name, content, want string }{
		{"notes.txt", "first\n" + key, "notes.txt:2:1: warning: this file holds a private key"},
		{"crlf.pem", strings.ReplaceAll(key, "\n", "\r\n"), "private key"},
		{"utf16.txt", "\xff\xfe" + strings.Join(strings.Split(key, ""), "\x00") + "\x00", "private key"},
		{"encrypted.pem", string(encrypted), "private key"},
		{"account.json", `{"private_key": ` + strconv.Quote(key) + `}`, "private key"},
		{"joined.js", "k = '" + strings.Join(lines, `\n' +`+"\n  '") + "';", "private key"},
		{"second.js", "is('" + header + "'); k = `" + key + "`;", "private key"},
		{"key.bin", string(der), "private key"},
		{"store.dat", pkcs12, "certificate store"},
		{"store.PFX", "", "certificate store"},
		{"id_rsa", "", "private key"},
		{"prod.env", "", "credentials"},
		{"credentials.json", "{}", "credentials"},
		{"oauth.json", `{"CLIENT_SECRETS": ["` + body[:24] + `"]}`, "credentials"},
		{"aws.txt", "aws_secret_access_key = " + body[:40], "credentials"},
		{"jwk.json", `{"kty": "OKP", "d": "` + body[:43] + `"}`, "private key"},

		{"help.html", "<p>Paste the key, from " + header + " to " + footer + ".</p>", ""},
		{"form.html", `<textarea placeholder="` + header + `&#10;MIIEvQIBADANBg...&#10;` + footer + `">`, ""},
		{"sample.txt", header + "\nYOUR KEY GOES IN HERE 1\n" + footer, ""},
		{"blank.txt", header + "\nXXXXXXXXXXXXXXXXXXXXXXXX\n" + footer, ""},
		{"wrap.js", `pem = "` + header + `\n" + base64EncodedBody + "\n` + footer + `";`, ""},
		{"public.key", strings.ReplaceAll(key, "PRIVATE", "PUBLIC"), ""},
		{"chain.pem", strings.ReplaceAll(key, "PRIVATE KEY", "CERTIFICATE"), ""},
		{"credentials.html", "", ""},
		{"locales/en/credentials.json", `{"clientSecret": "Secret"}`, ""},
		{"defaults.json", `{"client_secret": "YOUR_CLIENT_SECRET_1"}`, ""},
		{"numbers.csv", "0,1\n", ""},
	} {
		found := Check([]archive.File{archive.FromBytes(test.name, []byte(test.content))})
		printed := found.Text(false)
		if (test.want == "") != (len(found) == 0) || !strings.Contains(printed, test.want) {
			t.Errorf("%s: got %q, want %q", test.name, printed, test.want)
		}
		if encoded, _ := json.Marshal(found); strings.Contains(string(encoded), body[:16]) {
			t.Errorf("%s: the finding quotes the secret", test.name)
		}
	}
}
