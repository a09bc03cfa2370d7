package secrets

import (
	"bytes"
	"path"
	"slices"
	"strings"
)

const (
	privateKey       = "a private key"
	certificateStore = "a certificate store"
	credentialsFile  = "a credentials file"
)

// kindByName says what kind of secret a file's name suggests, or "". A .pem file is judged by its content alone,
// since most hold public certificates.
func kindByName(name string, data []byte) string {
	name = strings.ToLower(name)
	base := path.Base(name)
	switch path.Ext(base) {
	case ".p12", ".pfx", ".jks", ".jceks", ".keystore":
		return certificateStore
	case ".key", ".ppk", ".p8":
		if !isPublicKey(data) {
			return privateKey
		}
	case ".env", ".netrc", ".htpasswd", ".pgpass", ".git-credentials", ".kdbx":
		return credentialsFile
	case "", ".json", ".yaml", ".yml", ".ini", ".toml", ".txt", ".csv", ".xml", ".properties":
		return kindByStem(name)
	}
	if isEnvFile(base) {
		return credentialsFile
	}
	return ""
}

func kindByStem(name string) string {
	stem := strings.TrimSuffix(path.Base(name), path.Ext(name))
	switch strings.ReplaceAll(stem, "-", "_") {
	case "id_rsa", "id_dsa", "id_ecdsa", "id_ed25519":
		return privateKey
	case "credentials", "secrets", "client_secret", "client_secrets", "service_account":
		if !isTranslation(name) {
			return credentialsFile
		}
	}
	return ""
}

// isEnvFile accepts ".env.production", but not ".env.example".
func isEnvFile(base string) bool {
	stage, ok := strings.CutPrefix(base, ".env.")
	return ok && !slices.Contains([]string{"example", "sample", "template"}, stage)
}

// isTranslation spares the labels of a view that asks for credentials.
func isTranslation(name string) bool {
	return slices.ContainsFunc(strings.Split(path.Dir(name), "/"), func(folder string) bool {
		return slices.Contains([]string{"locales", "locale", "i18n", "intl", "lang", "translations"}, folder)
	})
}

func isPublicKey(data []byte) bool {
	return bytes.Contains(data, []byte("PUBLIC KEY")) || bytes.Contains(data, []byte("BEGIN CERTIFICATE"))
}
