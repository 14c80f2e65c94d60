package main

import (
	"crypto/ed25519"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRolesByGroupsAreSetByFlagsAndListed(t *testing.T) {
	encode := base64.RawURLEncoding.EncodeToString
	public, private, err := ed25519.GenerateKey(nil)
	require.NoError(t, err)
	issuer := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { // both discovery and key set
		fmt.Fprintf(w, `{"issuer":"http://%s","jwks_uri":"http://%[1]s","id_token_signing_alg_values_supported":["EdDSA"],`+
			`"keys":[{"kty":"OKP","crv":"Ed25519","x":"%s"}]}`, r.Host, encode(public))
	}))
	defer issuer.Close()
	token := encode([]byte(`{"alg":"EdDSA"}`)) + "." + encode(fmt.Appendf(nil,
		`{"iss":%q,"aud":"oslcd","sub":"grace","iat":%d,"exp":%d,"realm_access":{"roles":["staff","cn=dev,ou=teams"]}}`, issuer.URL, time.Now().Unix(), time.Now().Unix()+3600))
	token += "." + encode(ed25519.Sign(private, []byte(token)))

	dir := t.TempDir()
	t.Setenv("OSLCD_OIDC_GROUP_ROLE", "staff=reader; cn=dev,ou=teams=main:writer")
	p := start(t, "--data", dir, "--oidc-issuer", issuer.URL, "--oidc-client-id", "oslcd", "--oidc-groups-claim", "realm_access.roles")
	p.want(t, http.StatusCreated, http.MethodPost, changes, titled("By a group", ""), "Authorization", "Bearer "+token)
	assert.Regexp(t, `BY GROUPS\ngrace +none +- +http\S+ +cn=dev,ou=teams=main:writer;staff=reader\n`, oslcd(t, "user", "list", "--data", dir))

	assert.Contains(t, refused(t, "serve", "--data", t.TempDir(), "--addr", "127.0.0.1:0", "--oidc-group-role", "staff=owner"), "GROUP=PROJECT:ROLE")
	assert.Contains(t, refused(t, "serve", "--data", t.TempDir(), "--addr", "127.0.0.1:0"), "--oidc-issuer", "the variable has rules, but there is no issuer")
}
