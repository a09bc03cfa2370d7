package reactortest

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/semver"
)

const (
	packagesPath = "/extension_packages"
	mediaType    = "application/vnd.api+json"
)

type object = map[string]any

// Package is one that the mock has. By default it is for the web, in development, and has succeeded.
type Package struct {
	ID, Name, Version              string
	Platform, Availability, Status string
	// Manifest is the text of its extension.json, if the API should show its types.
	Manifest string

	zip       []byte
	revision  int
	pollsLeft int
	errors    []string
}

func (p *Package) resource() object {
	attributes := object{
		"name":         p.Name,
		"version":      p.Version,
		"platform":     cmp.Or(p.Platform, "web"),
		"availability": cmp.Or(p.Availability, "development"),
		"status":       cmp.Or(p.Status, "succeeded"),
		"updated_at":   time.Unix(int64(p.revision), 0).UTC().Format(time.RFC3339),
	}
	var manifest object
	if json.Unmarshal([]byte(p.Manifest), &manifest) == nil {
		attributes["configuration"] = manifest["configuration"]
		lists := map[string]string{
			"events": "events", "conditions": "conditions", "actions": "actions",
			"dataElements": "data_elements", "sharedModules": "shared_modules",
		}
		for key, attribute := range lists {
			types, _ := manifest[key].([]any)
			for _, item := range types {
				if entry, ok := item.(object); ok {
					entry["id"] = fmt.Sprintf("%s::%s::%s", p.Name, key, entry["name"])
				}
			}
			attributes[attribute] = types
		}
	}
	var problems []object
	for _, code := range p.errors {
		problems = append(problems, object{"code": code, "title": "Processing error", "detail": "details of " + code})
	}
	return object{
		"id":         p.ID,
		"type":       "extension_packages",
		"attributes": attributes,
		"meta":       object{"status_details": object{"errors": problems}},
	}
}

func (s *Server) serve(kind Kind, w http.ResponseWriter, r *http.Request) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	status, body := s.answer(kind, r)
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // the client may be gone
}

func (s *Server) answer(kind Kind, r *http.Request) (int, object) {
	token, isBearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	switch {
	case kind == "":
		return refusal(http.StatusNotFound, "not-found", "no such route")
	case kind == Token:
		return s.issueToken(r)
	case !isBearer || !s.tokens[token]:
		return http.StatusUnauthorized, object{"error_code": "401013", "message": "Oauth token is not valid"}
	case r.Header.Get("X-Api-Key") != "Activation-DTM":
		return http.StatusForbidden, object{"error_code": "403003", "message": "Api Key is invalid"}
	case r.Header.Get("Accept") != mediaType+";revision=1":
		return refusal(http.StatusNotAcceptable, "not-acceptable", "no revision was asked for")
	case kind == List:
		return http.StatusOK, s.list(r.URL.Query())
	case kind == Create:
		return s.upload(nil, r)
	}
	target := s.find(strings.TrimPrefix(r.URL.Path, packagesPath+"/"))
	switch {
	case target == nil:
		return refusal(http.StatusNotFound, "not-found", "no such package")
	case kind == Get:
		s.process(target)
		return http.StatusOK, object{"data": target.resource()}
	case target.isReleased():
		return refusal(http.StatusConflict, "read-only", "the package is released")
	case kind == Update:
		return s.upload(target, r)
	}
	return s.release(target, r)
}

func refusal(status int, code, detail string) (int, object) {
	problem := object{"status": strconv.Itoa(status), "code": code, "detail": detail}
	return status, object{"errors": []object{problem}}
}

func (p *Package) isReleased() bool { return p.Availability == "private" || p.Availability == "public" }

func (s *Server) find(id string) *Package {
	for _, known := range s.packages {
		if known.ID == id {
			return known
		}
	}
	return nil
}

func (s *Server) issueToken(r *http.Request) (int, object) {
	switch {
	case r.PostFormValue("grant_type") != "client_credentials":
		return http.StatusBadRequest, object{"error": "unsupported_grant_type"}
	case r.PostFormValue("client_id") != ClientID:
		return http.StatusBadRequest, object{"error": "invalid_client", "error_description": "unknown client_id"}
	case r.PostFormValue("client_secret") != ClientSecret:
		return http.StatusBadRequest, object{"error": "invalid_client", "error_description": "wrong secret"}
	case !slices.Contains(strings.Split(r.PostFormValue("scope"), ","), "read_organizations"):
		return http.StatusBadRequest, object{"error": "invalid_scope"}
	}
	token := TokenPrefix + strconv.Itoa(len(s.tokens))
	s.tokens[token] = true
	return http.StatusOK, object{"access_token": token, "token_type": "bearer", "expires_in": s.TokenLifetime}
}

func (s *Server) list(query url.Values) object {
	rows := []object{}
	for _, known := range s.packages {
		if row := known.resource(); s.IgnoreFilters || passesFilters(row, query) {
			rows = append(rows, row)
		}
	}
	size, _ := strconv.Atoi(query.Get("page[size]"))
	size = min(cmp.Or(size, 25), 100)
	number, _ := strconv.Atoi(query.Get("page[number]"))
	number = max(number, 1)
	pagination := object{"current_page": number, "next_page": nil, "total_count": len(rows)}
	if number*size < len(rows) {
		pagination["next_page"] = number + 1
	}
	page := rows[min((number-1)*size, len(rows)):min(number*size, len(rows))]
	return object{"data": page, "meta": object{"pagination": pagination}}
}

func passesFilters(row object, query url.Values) bool {
	for name, value := range row["attributes"].(object) {
		wanted, wellFormed := strings.CutPrefix(query.Get("filter["+name+"]"), "EQ ")
		if wellFormed && !slices.Contains(strings.Split(wanted, ","), fmt.Sprint(value)) {
			return false
		}
	}
	return true
}

// upload overwrites the target, or creates a package if that is nil.
func (s *Server) upload(target *Package, r *http.Request) (int, object) {
	uploaded, err := readUpload(r)
	if err != nil {
		return refusal(http.StatusUnprocessableEntity, "extension-package-zip-error", err.Error())
	}
	for _, known := range s.packages {
		sameExtension := known.Name == uploaded.Name && cmp.Or(known.Platform, "web") == uploaded.Platform
		if sameExtension && known.isReleased() && semver.Compare("v"+uploaded.Version, "v"+known.Version) <= 0 {
			return refusal(http.StatusConflict, "invalid-version", uploaded.Version+" is not above "+known.Version)
		}
	}
	uploaded.Status = "pending"
	uploaded.pollsLeft = s.PendingPolls
	if target == nil {
		uploaded.ID = "EP" + strconv.Itoa(len(s.packages)+1)
		s.packages = append(s.packages, uploaded)
		s.writes = append(s.writes, "create "+uploaded.ID)
		return http.StatusAccepted, object{"data": uploaded.resource()}
	}
	uploaded.ID = target.ID
	uploaded.revision = target.revision + 1
	*target = *uploaded
	s.writes = append(s.writes, "update "+target.ID)
	return http.StatusOK, object{"data": target.resource()}
}

func readUpload(r *http.Request) (*Package, error) {
	part, _, err := r.FormFile("package")
	if err != nil {
		return nil, err
	}
	defer part.Close()
	data, err := io.ReadAll(part)
	if err != nil {
		return nil, err
	}
	files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	text, err := fs.ReadFile(files, "extension.json")
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	var named struct{ Name, Version, Platform string }
	if err := json.Unmarshal(text, &named); err != nil {
		return nil, err
	}
	return &Package{
		Name:     named.Name,
		Version:  named.Version,
		Platform: named.Platform,
		Manifest: string(text),
		zip:      data,
	}, nil
}

// process takes an uploaded package one poll further.
func (s *Server) process(target *Package) {
	if target.Status != "pending" || target.zip == nil {
		return
	}
	if target.pollsLeft > 0 {
		target.pollsLeft--
		return
	}
	target.revision++
	target.Status = "succeeded"
	if len(s.ProcessingErrors) > 0 {
		target.Status = "failed"
		target.errors = s.ProcessingErrors
	}
}

func (s *Server) release(target *Package, r *http.Request) (int, object) {
	var sent struct {
		Data struct {
			ID, Type string
			Meta     struct{ Action string }
		}
	}
	err := json.NewDecoder(r.Body).Decode(&sent)
	namesTarget := sent.Data.ID == target.ID && sent.Data.Type == "extension_packages"
	if err != nil || !namesTarget || sent.Data.Meta.Action != "release_private" {
		return refusal(http.StatusBadRequest, "bad-request", "this is not a release of the package")
	}
	target.Availability = "private"
	target.revision++
	s.writes = append(s.writes, "release "+target.ID)
	return http.StatusOK, object{"data": target.resource()}
}
