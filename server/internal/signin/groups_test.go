package signin_test

import (
	"context"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/store"
)

func (i *issuer) groupOptions() server.Options {
	options := i.options()
	options.BaseURL, options.Access.OIDC.Role = "https://oslc.example", ""
	options.Access.GroupRoles = []string{"admins=admin", "staff=reader", "cn=<dev>,ou=teams=rd:writer"}
	return options
}

const developers = "cn=<dev>,ou=teams"

// inGroups returns the claims of a token that was issued some minutes ago.
func inGroups(minutesAgo int64, groups ...string) fields {
	claims := fields{"iat": time.Now().Unix() - 60*minutesAgo}
	if groups != nil {
		claims["groups"] = groups
	}
	return claims
}

func (i *issuer) bearer(claims fields) []string {
	return []string{"Authorization", "Bearer " + i.token(nil, claims)}
}

func rolesOf(t *testing.T, s *servertest.Server, headers ...string) string {
	t.Helper()
	return between(t, s.Get(identityPath, headers...).Want(http.StatusOK).Body, `"role":`, "}") + "}"
}

const noRoles, readerOnly = `"none","projects":{}`, `"reader","projects":{}`

func accountsRevision(t *testing.T, s *servertest.Server) (revision string) {
	t.Helper()
	require.NoError(t, s.Ops.Store().View(context.Background(), func(v *store.View) error {
		revision = v.SettingsRevision("accounts")
		return nil
	}))
	require.NotEmpty(t, revision)
	return revision
}

func TestGroupsGiveRolesUntilANewerTokenLacksThem(t *testing.T) {
	i := startIssuer(t)
	t.Run("on one server", func(t *testing.T) {
		s := servertest.StartWith(t, i.groupOptions())
		groupsGiveRoles(t, i, s, s)
	})
	t.Run("across nodes", func(t *testing.T) {
		a, b := startNodes(t, i.groupOptions())
		groupsGiveRoles(t, i, a, b)
	})
}

func groupsGiveRoles(t *testing.T, i *issuer, a, b *servertest.Server) {
	a.AddProject("rd", catalog.ProjectSettings{})
	cookie := []string{"Cookie", cookiesOf(i.logIn(a, nil, inGroups(10, "staff", developers, "Admins")).Want(http.StatusSeeOther))}
	apiToken, err := a.Accounts().AddToken(t.Context(), access.Operator, "grace", "", 0)
	require.NoError(t, err)
	credentials := [][]string{cookie, {"Authorization", "Bearer " + apiToken}, i.bearer(inGroups(9, "staff", developers))}
	before := accountsRevision(t, b)
	for _, c := range credentials {
		assert.Equal(t, `"reader","projects":{"rd":"writer"}`, rolesOf(t, b, c...))
		b.Turtle(http.MethodPost, "/projects/rd/changes", aChange, c...).Want(http.StatusCreated)
		b.Turtle(http.MethodPost, changesPath, aChange, c...).Want(http.StatusForbidden)
	}
	assert.Equal(t, before, accountsRevision(t, b), "the same groups need no write")

	require.NoError(t, a.Accounts().SetRole(t.Context(), access.Operator, "grace", "rd", access.CanRead))
	credentials = append(credentials, i.bearer(inGroups(5)))
	assert.Equal(t, `"none","projects":{"rd":"reader"}`, rolesOf(t, a, credentials[3]...))
	before = accountsRevision(t, b)
	for _, c := range append(credentials, i.bearer(inGroups(6, "admins"))) {
		assert.Equal(t, `"none","projects":{"rd":"reader"}`, rolesOf(t, b, c...))
	}
	assert.Equal(t, before, accountsRevision(t, b), "an older token brings nothing back")

	i.logIn(a, nil, inGroups(0, "admins")).Want(http.StatusSeeOther)
	b.Get("/admin/users", cookie...).Want(http.StatusOK)
	assert.Equal(t, `"none","projects":{"rd":"reader"}`, rolesOf(t, b, credentials[3]...), "a token has no more than its own groups give")
}

func TestARuleThatIsRemovedEndsItsRole(t *testing.T) {
	i := startIssuer(t)
	options := i.groupOptions()
	s := servertest.StartWith(t, options)
	cookie := cookiesOf(i.logIn(s, nil, inGroups(0, "admins", "staff")))
	options.Access.GroupRoles = []string{"staff=reader"}
	s.Restart(options)
	assert.Equal(t, readerOnly, rolesOf(t, s, "Cookie", cookie))
	s.Restart(server.Options{BaseURL: options.BaseURL})
	assert.Equal(t, noRoles, rolesOf(t, s, "Cookie", cookie))
}

func TestTheClaimForGroupsMayBeAPath(t *testing.T) {
	i := startIssuer(t)
	options, staff := i.groupOptions(), []string{"staff"}
	s := servertest.StartWith(t, options)
	for claim, claims := range map[string]fields{
		"roles":                         {"roles": "staff"},
		"realm_access.roles":            {"realm_access": fields{"roles": staff}},
		"resource_access.my.tool.roles": {"resource_access": fields{"my": 1, "my.tool": fields{"roles": staff}}},
		"https://example.org/groups":    {"https://example.org/groups": staff},
	} {
		options.Access.GroupsClaim, claims["groups"] = claim, []string{"admins"}
		s.Restart(options)
		assert.Equal(t, readerOnly, rolesOf(t, s, i.bearer(claims)...), claim)
		assert.Equal(t, noRoles, rolesOf(t, s, i.bearer(fields{claim: fields{"staff": 1}})...), claim)
	}
}

func TestTooManyGroupsForATokenGiveNoRolesAndAWarning(t *testing.T) {
	i := startIssuer(t)
	options, log := i.groupOptions(), new(logBuffer)
	options.Logger = log.logger()
	s := servertest.StartWith(t, options)
	assert.Equal(t, readerOnly, rolesOf(t, s, i.bearer(inGroups(1, "staff"))...))
	assert.NotContains(t, log.String(), "--oidc-groups-claim")
	overage := fields{"_claim_names": fields{"groups": "src1"}, "_claim_sources": fields{"src1": fields{"endpoint": i.URL + "/unused"}}}
	assert.Equal(t, noRoles, rolesOf(t, s, i.bearer(overage)...))
	assert.Regexp(t, "--oidc-groups-claim roles.*_claim_names.*src1", log.String())
}

func TestRolesByGroupsShowToThoseWhoMaySeeThem(t *testing.T) {
	i := startIssuer(t)
	s := servertest.StartWith(t, i.groupOptions())
	s.AddProject("rd", catalog.ProjectSettings{})
	s.AddProject("other", catalog.ProjectSettings{})
	member, outsider := s.AddUser("member", access.CanAdminister, "rd"), s.AddUser("outsider", access.CanAdminister, "other")
	i.logIn(s, nil, inGroups(0, developers)).Want(http.StatusSeeOther)

	page := inPerson(member).Get("/admin/users", asBrowser...).Want(http.StatusOK).Body
	assert.Contains(t, page, "writer in rd (group)")
	assert.Contains(t, page, "cn=&lt;dev&gt;")
	assert.NotContains(t, page, "<dev>")
	member.Get("/resources/user-grace").Want(http.StatusOK)

	assert.NotContains(t, inPerson(outsider).Get("/admin/users", asBrowser...).Want(http.StatusOK).Body, "grace")
	outsider.Get("/resources/user-grace").Want(http.StatusNotFound)
}
