package signin_test

import (
	"context"
	"net/http"
	"strings"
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
	require.NoError(t, s.Service.Store().View(context.Background(), func(v *store.View) error {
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
	assert.Equal(t, before, accountsRevision(t, b), "the same groups do not make the nodes reload the accounts")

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

func TestAnOlderTokenNeverRestoresARole(t *testing.T) {
	i := startIssuer(t)
	options, now := i.groupOptions(), time.Now().Unix()
	type token struct {
		Age    int64 // in seconds
		Groups []string
	}
	admin, staff, both := []string{"admins"}, []string{"staff"}, []string{"admins", "staff"}
	cases := map[string]struct {
		tokens []token // in the order in which they are sent
		want   string
	}{
		"never-had":    {[]token{{Age: 100, Groups: nil}, {Age: 10, Groups: nil}, {Age: 50, Groups: admin}}, noRoles},
		"first":        {[]token{{Age: 10, Groups: nil}, {Age: 50, Groups: admin}}, noRoles},
		"other-role":   {[]token{{Age: 100, Groups: staff}, {Age: 10, Groups: staff}, {Age: 50, Groups: both}}, readerOnly},
		"lost":         {[]token{{Age: 100, Groups: admin}, {Age: 80, Groups: nil}, {Age: 10, Groups: nil}, {Age: 50, Groups: admin}}, noRoles},
		"tie":          {[]token{{Age: 10, Groups: staff}, {Age: 10, Groups: both}}, readerOnly},
		"tie-reversed": {[]token{{Age: 10, Groups: both}, {Age: 10, Groups: staff}, {Age: 10, Groups: both}}, readerOnly},
		"clock-ahead":  {[]token{{Age: -10, Groups: nil}, {Age: -100, Groups: nil}, {Age: -50, Groups: admin}}, noRoles},
	}
	// The last token of each case goes to the server that other returns.
	run := func(t *testing.T, s *servertest.Server, other func() *servertest.Server) {
		for name, c := range cases {
			var sent [][]string
			for _, token := range c.tokens {
				sent = append(sent, i.bearer(fields{"sub": name, "preferred_username": name, "iat": now - token.Age, "groups": token.Groups}))
			}
			last := len(sent) - 1
			for _, header := range sent[:last] {
				require.Equal(t, name, nameOf(t, s, header...))
			}
			assert.Equal(t, c.want, rolesOf(t, other(), sent[last]...), name)
			apiToken, err := s.Accounts().AddToken(t.Context(), access.Operator, name, "", 0)
			require.NoError(t, err)
			assert.Equal(t, c.want, rolesOf(t, s, "Authorization", "Bearer "+apiToken), name)

			node := other()
			before := s.Service.Store().SettingsRevision("")
			for _, header := range sent {
				assert.NotContains(t, rolesOf(t, node, header...), "admin", name)
				assert.NotContains(t, rolesOf(t, s, header...), "admin", name)
			}
			assert.Equal(t, before, s.Service.Store().SettingsRevision(""), "%s: a token that was seen before writes nothing", name)

			require.NoError(t, s.Accounts().RemoveUser(t.Context(), access.Operator, name))
			assert.Equal(t, c.want, rolesOf(t, node, sent[last]...), "%s: after the user is removed and added again", name)
		}
	}
	t.Run("across restarts", func(t *testing.T) {
		s := servertest.StartWith(t, options)
		run(t, s, func() *servertest.Server {
			s.Restart(options)
			return s
		})
	})
	t.Run("across nodes", func(t *testing.T) {
		a, b := startNodes(t, options)
		run(t, a, func() *servertest.Server { return b })
	})
}

func TestAnOlderLoginDoesNotRestoreARole(t *testing.T) {
	i := startIssuer(t)
	s := servertest.StartWith(t, i.groupOptions())
	i.logIn(s, nil, inGroups(9)).Want(http.StatusSeeOther)
	i.logIn(s, nil, inGroups(1)).Want(http.StatusSeeOther)
	cookie := cookiesOf(i.logIn(s, nil, inGroups(5, "admins")).Want(http.StatusSeeOther))
	assert.Equal(t, noRoles, rolesOf(t, s, "Cookie", cookie))
}

func TestGroupRulesNeedTokensThatCanBeOrdered(t *testing.T) {
	i := startIssuer(t)
	withRules, withoutRules := servertest.StartWith(t, i.groupOptions()), servertest.StartWith(t, i.options())
	for _, claims := range []fields{{"iat": nil, "groups": "admins"}, inGroups(-6, "admins"), inGroups(-365*24*60, "admins")} {
		refused := withRules.Get(identityPath, i.bearer(claims)...).Want(http.StatusUnauthorized)
		assert.Regexp(t, "iat.*--oidc-group-role", refused.Body)
		assert.Contains(t, i.logIn(withRules, nil, claims).Body, "--oidc-group-role")
		assert.Equal(t, "grace", nameOf(t, withoutRules, i.bearer(claims)...))
	}
	assert.Empty(t, withoutRules.Service.Store().SettingsRevision("oidc-groups"), "without rules, no groups are stored")
	assert.Equal(t, readerOnly, rolesOf(t, withRules, i.bearer(inGroups(0, "staff"))...), "a token from the future does not block later ones")
}

func TestANewRuleAppliesToATokenThatWasSeenBefore(t *testing.T) {
	i := startIssuer(t)
	options, token := i.groupOptions(), i.bearer(inGroups(0, "guests"))
	s := servertest.StartWith(t, options)
	assert.Equal(t, noRoles, rolesOf(t, s, token...))
	options.Access.GroupRoles = []string{"guests=reader"}
	s.Restart(options)
	assert.Equal(t, readerOnly, rolesOf(t, s, token...))
}

func TestARuleForAMissingProjectIsLoggedAtStartUp(t *testing.T) {
	i := startIssuer(t)
	options, log := i.groupOptions(), new(logBuffer)
	options.Logger = log.logger()
	options.Access.GroupRoles = []string{"admins=admin", "staff=main:reader", "staff=rd:writer"}
	s := servertest.StartWith(t, options)
	const warning = "names a project that does not exist"
	assert.Regexp(t, `level=WARN .*`+warning+`.* rule="staff=rd:writer" project=rd`, log.String())
	s.AddProject("rd", catalog.ProjectSettings{})
	s.Restart(options)
	assert.Equal(t, 1, strings.Count(log.String(), warning))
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
	issued := time.Now().Unix() - 60
	for claim, claims := range map[string]fields{
		"roles":                         {"roles": "staff"},
		"realm_access.roles":            {"realm_access": fields{"roles": staff}},
		"resource_access.my.tool.roles": {"resource_access": fields{"my": 1, "my.tool": fields{"roles": staff}}},
		"https://example.org/groups":    {"https://example.org/groups": staff},
	} {
		issued += 2 // so that each token is newer than the one before
		claims["iat"], claims["groups"] = issued, []string{"admins"}
		options.Access.GroupsClaim = claim
		s.Restart(options)
		assert.Equal(t, readerOnly, rolesOf(t, s, i.bearer(claims)...), claim)
		assert.Equal(t, noRoles, rolesOf(t, s, i.bearer(fields{"iat": issued + 1, claim: fields{"staff": 1}})...), claim)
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

	page := withLoginCookie(member).Get("/admin/users", asBrowser...).Want(http.StatusOK).Body
	assert.Contains(t, page, "writer in rd (group)")
	assert.Contains(t, page, "cn=&lt;dev&gt;")
	assert.NotContains(t, page, "<dev>")
	member.Get("/resources/user-grace").Want(http.StatusOK)

	assert.NotContains(t, withLoginCookie(outsider).Get("/admin/users", asBrowser...).Want(http.StatusOK).Body, "grace")
	outsider.Get("/resources/user-grace").Want(http.StatusNotFound)
}
