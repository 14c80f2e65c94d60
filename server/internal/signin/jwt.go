package signin

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
)

// A jwt is a token that is decoded, but not verified.
type jwt struct {
	text           string
	header, claims object
}

// An object is a JSON object. Unlike a struct, it matches names by case.
type object map[string]json.RawMessage

func parseJWT(text string) (*jwt, error) {
	parts := strings.SplitN(text, ".", 4)
	if len(parts) != 3 {
		return nil, fault.NotAJWT
	}
	t := &jwt{text: text}
	for i, part := range []*object{&t.header, &t.claims} {
		decoded, err := base64.RawURLEncoding.DecodeString(parts[i])
		if err != nil || json.Unmarshal(decoded, part) != nil {
			return nil, fault.NotAJWT
		}
	}
	return t, nil
}

func (o object) has(name string) bool { return o[name] != nil && string(o[name]) != "null" }

// text returns a member that is a string, or "".
func (o object) text(name string) (text string) {
	_ = json.Unmarshal(o[name], &text) // any other value leaves it empty
	return text
}

// object returns a member that is an object, or nil.
func (o object) object(name string) (inner object) {
	_ = json.Unmarshal(o[name], &inner) // any other value leaves it nil
	return inner
}

// list returns the strings of a member that is one, or an array of them.
func (o object) list(name string) (list []string) {
	if text := o.text(name); text != "" {
		return []string{text}
	}
	_ = json.Unmarshal(o[name], &list) // any other value leaves an empty string
	return slices.DeleteFunc(list, func(text string) bool { return text == "" })
}

// listAt is list for a path such as realm_access.roles. Names may hold dots too.
func (o object) listAt(path string) []string {
	if o.has(path) {
		return o.list(path)
	}
	for i, r := range path {
		if r != '.' || !o.has(path[:i]) {
			continue
		}
		if list := o.object(path[:i]).listAt(path[i+1:]); len(list) > 0 {
			return list
		}
	}
	return nil
}

// display returns a member as short, printable text.
func (o object) display(name string) string {
	const maxLength = 200 // characters
	if !o.has(name) {
		return "null"
	}
	if text := o.text(name); text != "" {
		return fmt.Sprintf("%.*q", maxLength, text)
	}
	return strings.Map(func(r rune) rune {
		if strconv.IsPrint(r) {
			return r
		}
		return ' '
	}, fmt.Sprintf("%.*s", maxLength, o[name]))
}

// refusal returns the error that names a member, its value and the fix.
func (o object) refusal(name string, fix error) error {
	if !o.has(name) {
		return fault.ClaimMissing.With(name).Because(fix)
	}
	return fault.ClaimIs.With(name, o.display(name)).Because(fix)
}

// A tokenType is what a token says that it is for.
type tokenType int

const (
	unmarkedToken tokenType = iota // as many issuers' access tokens and ID tokens are
	accessToken
	idToken
	otherToken
)

// headerType reads the header's typ, which names a token's purpose (RFC 8725).
func headerType(typ string) tokenType {
	name, _, explicit := strings.Cut(strings.TrimPrefix(strings.ToLower(typ), "application/"), "+")
	switch {
	case !explicit:
		return claimedType(name)
	case name == "at" || strings.HasSuffix(name, "-at"):
		return accessToken
	case name == "id" || name == "id_token":
		return idToken
	}
	return otherToken
}

// typeClaims are where issuers name a token's purpose in its payload.
var typeClaims = []string{"typ", "token_use", "token_type", "tokenType", "tokenName"}

func claimedType(value string) tokenType {
	value = strings.ToLower(value)
	if value == "id" || value == "id_token" {
		return idToken
	}
	for _, word := range []string{"refresh", "offline", "logout", "serialized-id", "registration", "initialaccess"} {
		if strings.Contains(value, word) {
			return otherToken
		}
	}
	return unmarkedToken
}

// checkType refuses a token that is marked as any type but those allowed.
func (t *jwt) checkType(allowed ...tokenType) error {
	fits := func(found tokenType) bool { return found == unmarkedToken || slices.Contains(allowed, found) }
	if t.claims.has("events") { // a security event token of RFC 8417, such as a logout token
		return t.claims.refusal("events", fault.FixTokenType)
	}
	if !fits(headerType(t.header.text("typ"))) {
		return t.header.refusal("typ", fault.FixTokenType)
	}
	for _, name := range typeClaims {
		if !fits(claimedType(t.claims.text(name))) {
			return t.claims.refusal(name, fault.FixTokenType)
		}
	}
	return nil
}
