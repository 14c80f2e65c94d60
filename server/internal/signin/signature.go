package signin

import (
	"cmp"
	"crypto/hmac"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"hash"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// A signedRequest is a request with an OAuth 1.0 signature, as defined by RFC 5849.
type signedRequest struct {
	accounts.Signed
	protocol map[string]string // the parameters whose names begin with oauth_
}

var signatureMethods = map[string]func() hash.Hash{"HMAC-SHA1": sha1.New, "HMAC-SHA256": sha256.New}

// hasSignature reports whether a URL's query or a form has a signature in it.
func hasSignature(encoded string) bool {
	return strings.HasPrefix(encoded, "oauth_signature=") || strings.Contains(encoded, "&oauth_signature=")
}

// formOf returns a request's body if that is a form, and otherwise "".
func formOf(x *exchange.Exchange) (string, error) {
	if x.ContentType() != exchange.FormType {
		return "", nil
	}
	body, err := x.Body()
	return string(body), err
}

// signedParameters collects the parameters of the header, the query and the form (section 3.4.1.3.1).
func signedParameters(x *exchange.Exchange) (all []exchange.Parameter, err error) {
	add := func(pair string, unescape func(string) (string, error)) {
		name, value, _ := strings.Cut(pair, "=")
		decodedName, nameErr := unescape(name)
		decodedValue, valueErr := unescape(value)
		if nameErr != nil || valueErr != nil {
			err = fault.OAuthParameterRejected.With(strconv.Quote(name))
		} else if pair != "" {
			all = append(all, exchange.Parameter{Name: decodedName, Value: decodedValue})
		}
	}
	if scheme, list, _ := strings.Cut(x.Header("Authorization"), " "); strings.EqualFold(scheme, "OAuth") {
		quoted := false // a realm may hold a comma
		isSeparator := func(r rune) bool {
			if r == '"' {
				quoted = !quoted
			}
			return r == ',' && !quoted
		}
		for pair := range strings.FieldsFuncSeq(list, isSeparator) {
			pair = strings.TrimSpace(pair)
			if !strings.HasPrefix(strings.ToLower(pair), "realm=") {
				add(pair, func(text string) (string, error) { return url.PathUnescape(strings.Trim(text, `"`)) })
			}
		}
	}
	form, bodyErr := formOf(x)
	if bodyErr != nil {
		return nil, bodyErr
	}
	for pair := range strings.SplitSeq(x.Request.URL.RawQuery+"&"+form, "&") {
		add(pair, url.QueryUnescape)
	}
	return all, err
}

// readSigned reads a request's signature, which is yet to be verified.
func (g *Gate) readSigned(x *exchange.Exchange) (*signedRequest, error) {
	all, err := signedParameters(x)
	if err != nil {
		return nil, err
	}
	p := map[string]string{}
	for _, parameter := range all {
		if _, twice := p[parameter.Name]; twice {
			return nil, fault.OAuthParameterRejected.With(strconv.Quote(parameter.Name))
		} else if strings.HasPrefix(parameter.Name, "oauth_") {
			p[parameter.Name] = parameter.Value
		}
	}
	for _, name := range [...]string{"oauth_consumer_key", "oauth_signature_method", "oauth_signature", "oauth_timestamp", "oauth_nonce"} {
		if p[name] == "" {
			return nil, fault.OAuthParameterAbsent.With(name)
		}
	}
	method := signatureMethods[p["oauth_signature_method"]]
	seconds, err := strconv.ParseUint(p["oauth_timestamp"], 10, 48)
	switch version := cmp.Or(p["oauth_version"], "1.0"); {
	case method == nil:
		return nil, fault.OAuthMethodRejected.With(strconv.Quote(p["oauth_signature_method"]))
	case err != nil:
		return nil, fault.OAuthParameterRejected.With("oauth_timestamp")
	case version != "1.0" && !strings.EqualFold(version, "1.0a"):
		return nil, fault.OAuthParameterRejected.With("oauth_version")
	}
	r := &signedRequest{protocol: p, Signed: accounts.Signed{
		Consumer: p["oauth_consumer_key"], Token: p["oauth_token"], Nonce: p["oauth_nonce"], Time: time.Unix(int64(seconds), 0), Client: g.Client(x),
	}}
	address := ownOrigin(x) + x.BaseURL.Prefix() + x.Path // the public one, whatever a proxy has made of it
	r.Verify = func(consumerSecret, tokenSecret string) error {
		signs := func(address string) bool {
			return constantTimeEqual(p["oauth_signature"], sign(method, baseString(x.Request.Method, address, all), consumerSecret, tokenSecret))
		}
		// A base URL with a path is the same page with a slash at its end and without.
		if !signs(address) && (x.Path != "/" || !signs(strings.TrimSuffix(address, "/"))) {
			return fault.OAuthBadSignature.With(address)
		}
		return checkBodyHash(x, p["oauth_body_hash"])
	}
	return r, nil
}

// checkBodyHash checks a body that is not a form against the hash that some consumers sign in its place.
func checkBodyHash(x *exchange.Exchange, signed string) error {
	if signed == "" {
		return nil
	}
	body, err := x.Body()
	if err != nil {
		return err
	}
	short, long := sha1.Sum(body), sha256.Sum256(body)
	if encode := base64.StdEncoding.EncodeToString; signed != encode(short[:]) && signed != encode(long[:]) {
		return fault.OAuthParameterRejected.With("oauth_body_hash")
	}
	return nil
}

// percentEncode is the encoding of section 3.6.
func percentEncode(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }

// baseString returns the text that is signed (section 3.4.1).
func baseString(method, address string, parameters []exchange.Parameter) string {
	var encoded [][2]string
	for _, p := range parameters {
		if p.Name != "oauth_signature" {
			encoded = append(encoded, [2]string{percentEncode(p.Name), percentEncode(p.Value)})
		}
	}
	slices.SortFunc(encoded, func(a, b [2]string) int { return slices.Compare(a[:], b[:]) })
	pairs := make([]string, len(encoded))
	for i, pair := range encoded {
		pairs[i] = pair[0] + "=" + pair[1]
	}
	return method + "&" + percentEncode(address) + "&" + percentEncode(strings.Join(pairs, "&"))
}

func sign(method func() hash.Hash, base, consumerSecret, tokenSecret string) string {
	mac := hmac.New(method, []byte(percentEncode(consumerSecret)+"&"+percentEncode(tokenSecret)))
	mac.Write([]byte(base))
	return base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

// bySignature returns who a signed request acts for. It takes OAuth's parameters
// out of the URL, or links to further pages would repeat them.
func (g *Gate) bySignature(x *exchange.Exchange) (accounts.Identity, error) {
	r, err := g.readSigned(x)
	if err != nil {
		return accounts.Identity{}, asProblem(err)
	}
	who, err := x.Accounts.BySignature(x.Context(), r.Signed)
	if query := x.Request.URL.RawQuery; strings.Contains(query, "oauth_") {
		x.Request = x.Request.Clone(x.Context())
		x.Request.URL.RawQuery = strings.Join(slices.DeleteFunc(strings.Split(query, "&"), func(pair string) bool { return strings.HasPrefix(pair, "oauth_") }), "&")
	}
	return who, asProblem(err)
}
