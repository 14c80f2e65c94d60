package federation_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/base/fault"
)

// Registering contacts nothing, so these tests may name servers that do not exist.

func TestARegistrationGetsItsScopeAndOrigin(t *testing.T) {
	for _, c := range []struct{ url, given, scope, origin string }{
		{"https://RM.example.org:443/rm/rootservices", "", "https://rm.example.org/rm/", "https://rm.example.org"},
		{" http://example.org:8080/rootservices ", "", "http://example.org:8080/", "http://example.org:8080"},
		{"https://example.org/a/.well-known/oslc/rootservices.xml", "", "https://example.org/a/", "https://example.org"},
		{"https://example.org/rest/oslc/rootservices", "https://example.org", "https://example.org/", "https://example.org"},
		{"http://[::1]:9/rootservices", "", "http://[::1]:9/", "http://[::1]:9"},
	} {
		h := startHome(t)
		s, err := federation.Add(t.Context(), h.service, access.Operator, federation.Registration{Name: "s", RootServices: c.url, Scope: c.given})
		require.NoError(t, err, c.url)
		assert.Equal(t, c.scope, s.Scope)
		assert.Equal(t, []string{c.origin}, h.servers(access.Operator).Origins())
	}
}

func TestABadRegistrationIsRefusedWithoutRepeatingASecret(t *testing.T) {
	const good = "https://example.org/b/rootservices"
	h := startHome(t)
	h.add("a", "https://example.org/a/rootservices", federation.Credentials{})
	for _, c := range []struct {
		federation.Registration
		want error
	}{
		{federation.Registration{RootServices: good}, fault.BadServerName},
		{federation.Registration{Name: "a b", RootServices: good}, fault.BadServerName},
		{federation.Registration{Name: "a", RootServices: good}, fault.ServerNameTaken},
		{federation.Registration{Name: "b", RootServices: "https://EXAMPLE.org/a/other"}, fault.ServerScopeTaken},
		{federation.Registration{Name: "b"}, fault.BadServerURL},
		{federation.Registration{Name: "b", RootServices: "ftp://example.org/rootservices"}, fault.BadServerURL},
		{federation.Registration{Name: "b", RootServices: "https://ann:s3cret@example.org/rootservices"}, fault.BadServerURL},
		{federation.Registration{Name: "b", RootServices: good + "?token=s3cret"}, fault.BadServerURL},
		{federation.Registration{Name: "b", RootServices: "https://example.org;script-src/rootservices"}, fault.BadServerURL},
		{federation.Registration{Name: "b", RootServices: "https://*.example.org/rootservices"}, fault.BadServerURL},
		{federation.Registration{Name: "b", RootServices: good, Scope: "https://example.com/"}, fault.RootServicesOutsideScope},
		{federation.Registration{Name: "b", RootServices: good, Projects: []string{"nowhere"}}, fault.NoSuchProject},
		{federation.Registration{Name: "b", RootServices: good, Credentials: federation.Credentials{Password: "s3cret"}}, fault.BadServerCredentials},
		{federation.Registration{Name: "b", RootServices: good, Credentials: federation.Credentials{Token: "s3cret\nX: y"}}, fault.BadServerCredentials},
		{federation.Registration{Name: "b", RootServices: good, Credentials: federation.Credentials{User: "u", Password: "s3cret", Token: "t"}}, fault.BadServerCredentials},
	} {
		_, err := federation.Add(t.Context(), h.service, access.Operator, c.Registration)
		require.ErrorIs(t, err, c.want, c.RootServices)
		assert.NotContains(t, err.Error(), "s3cret")
	}
	assert.Len(t, h.servers(access.Operator).All(), 1)
}

func TestCredentialsOverPlainHTTPAreFlagged(t *testing.T) {
	h, token := startHome(t), federation.Credentials{Token: "t"}
	h.add("exposed", "http://example.org/a/rootservices", token)
	h.add("loopback", "http://127.0.0.1:9/rootservices", token)
	h.add("open", "http://example.org/b/rootservices", federation.Credentials{})
	h.add("secure", "https://example.org/rootservices", token)
	exposed := map[string]bool{}
	for _, s := range h.servers(access.Operator).All() {
		exposed[s.Name] = s.Exposed()
	}
	assert.Equal(t, map[string]bool{"exposed": true, "loopback": false, "open": false, "secure": false}, exposed)
}

func TestOnlyAnAdministratorOfTheWholeServerRegisters(t *testing.T) {
	h := startHome(t)
	h.add("a", "https://example.org/a/rootservices", federation.Credentials{})
	caller := access.Caller{Name: "pat", Role: access.CanWrite, Projects: map[string]access.Role{"main": access.CanAdminister}}
	_, err := federation.Add(t.Context(), h.service, caller, federation.Registration{Name: "b", RootServices: "https://example.org/b/rootservices"})
	assert.ErrorIs(t, err, fault.NotPermitted)
	assert.ErrorIs(t, federation.Remove(t.Context(), h.service, caller, "a"), fault.NotPermitted)
}

func TestAServerInsideASharedOneIsNotSharedWithIt(t *testing.T) {
	h := startHome(t)
	_, err := federation.Add(t.Context(), h.service, access.Operator,
		federation.Registration{Name: "outer", RootServices: "https://example.org/rootservices", Projects: []string{"main"}})
	require.NoError(t, err)
	h.add("inner", "https://example.org/inner/rootservices", federation.Credentials{})
	servers := h.servers(access.Caller{Name: "pat", Projects: map[string]access.Role{"main": access.CanRead}})
	assert.Equal(t, "outer", servers.ServerFor("https://example.org/1").Name)
	assert.Nil(t, servers.ServerFor("https://example.org/inner/1"))
	assert.Empty(t, h.servers(access.Caller{}).Origins())
}
