package signin_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/oauth2"

	"oslcd/server"
	"oslcd/server/internal/servertest"
)

const clientID, clientSecret, keyID = "oslcd", "the-secret-of-the-client", "first"

var encode = base64.RawURLEncoding.EncodeToString

// An issuer is an OpenID Connect issuer on loopback, where everybody is signed in as one made-up person.
type issuer struct {
	*httptest.Server
	t     *testing.T
	key   *ecdsa.PrivateKey
	codes sync.Map // to the parameters of their requests
	down  atomic.Bool

	overrides sync.Map // from a path to the http.HandlerFunc that answers there instead
}

type claims struct {
	Issuer   string `json:"iss"`
	Subject  string `json:"sub"`
	Audience string `json:"aud"`
	Expires  int64  `json:"exp"`
	Nonce    string `json:"nonce,omitempty"`
	UserName string `json:"preferred_username"`
	Name     string `json:"name"`
}

func startIssuer(t *testing.T) *issuer {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	require.NoError(t, err)
	i := &issuer{t: t, key: key}
	i.Server = httptest.NewServer(i)
	t.Cleanup(i.Close)
	return i
}

func (i *issuer) options() server.Options {
	return server.Options{Access: server.Access{OIDC: server.OIDC{Issuer: i.URL, ClientID: clientID, ClientSecret: clientSecret, Role: "writer"}}}
}

func (i *issuer) claims() claims {
	return claims{Issuer: i.URL, Subject: "1234", Audience: clientID, Expires: time.Now().Add(time.Hour).Unix(), UserName: "grace", Name: "Grace Example"}
}

func (i *issuer) sign(c claims) string {
	payload, err := json.Marshal(c)
	require.NoError(i.t, err)
	return i.signJSON([]byte(`{"alg":"ES256"}`), payload)
}

// fields are members of a token's header or payload.
type fields map[string]any //nolint:forbidigo // JSON values

// token returns a good token but for some fields. nil removes one.
func (i *issuer) token(header, payload fields) string {
	merge := func(usual, changes fields) []byte {
		maps.Copy(usual, changes)
		for name, value := range usual {
			if value == nil {
				delete(usual, name)
			}
		}
		encoded, err := json.Marshal(usual)
		require.NoError(i.t, err)
		return encoded
	}
	now := time.Now().Unix()
	return i.signJSON(merge(fields{"alg": "ES256", "typ": "JWT", "kid": keyID}, header),
		merge(fields{"iss": i.URL, "sub": "1234", "aud": clientID, "iat": now, "exp": now + 3600, "preferred_username": "grace"}, payload))
}

// answer makes the issuer give a fixed answer at a path.
func (i *issuer) answer(path string, status int, body string) {
	i.overrides.Store(path, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}))
}

// logIn signs a browser in with an ID token that is good but for some fields.
func (i *issuer) logIn(s *servertest.Server, header, payload fields) *servertest.Response {
	cookie, request := startLogin(i.t, s)
	changes := fields{"nonce": request.Get("nonce")}
	maps.Copy(changes, payload)
	i.answer("/token", http.StatusOK, `{"access_token":"opaque","token_type":"Bearer","id_token":"`+i.token(header, changes)+`"}`)
	defer i.overrides.Delete("/token")
	return finishLogin(s, cookie, i.grant(request))
}

func (i *issuer) signJSON(header, payload []byte) string {
	text := encode(header) + "." + encode(payload)
	digest := sha256.Sum256([]byte(text))
	r, s, err := ecdsa.Sign(rand.Reader, i.key, digest[:])
	require.NoError(i.t, err)
	return text + "." + encode(append(r.FillBytes(make([]byte, 32)), s.FillBytes(make([]byte, 32))...))
}

// grant returns where a browser is sent back to.
func (i *issuer) grant(request url.Values) string {
	code := rand.Text()
	i.codes.Store(code, request)
	return request.Get("redirect_uri") + "?" + url.Values{"code": {code}, "state": {request.Get("state")}}.Encode()
}

func (i *issuer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if i.down.Load() {
		http.Error(w, "down for repairs", http.StatusBadGateway)
		return
	}
	if override, ok := i.overrides.Load(r.URL.Path); ok {
		override.(http.HandlerFunc)(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	switch r.URL.Path {
	case "/.well-known/openid-configuration":
		fmt.Fprintf(w, `{"issuer":"%s","authorization_endpoint":"%[1]s/authorize","token_endpoint":"%[1]s/token","jwks_uri":"%[1]s/keys",`+
			`"id_token_signing_alg_values_supported":["ES256"]}`, i.URL)
	case "/keys":
		point, _ := i.key.PublicKey.Bytes() // the key is valid
		fmt.Fprintf(w, `{"keys":[{"kty":"unknown"},{"kty":"EC","kid":"%s","crv":"P-256","x":"%s","y":"%s"}]}`, keyID, encode(point[1:33]), encode(point[33:]))
	case "/authorize":
		http.Redirect(w, r, i.grant(r.URL.Query()), http.StatusFound)
	case "/token":
		stored, _ := i.codes.LoadAndDelete(r.FormValue("code"))
		request, _ := stored.(url.Values)
		if id, secret, _ := r.BasicAuth(); id != clientID || secret != clientSecret || request.Get("redirect_uri") != r.FormValue("redirect_uri") ||
			request.Get("code_challenge") != oauth2.S256ChallengeFromVerifier(r.FormValue("code_verifier")) {
			w.WriteHeader(http.StatusBadRequest)
			fmt.Fprintf(w, `{"error":"invalid_grant","error_description":%q}`, "you sent "+r.Form.Encode())
			return
		}
		c := i.claims()
		c.Nonce = request.Get("nonce")
		fmt.Fprintf(w, `{"access_token":"opaque","token_type":"Bearer","id_token":"%s"}`, i.sign(c))
	}
}
