package access_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
)

var (
	private = &catalog.Project{Key: "main"}
	public  = &catalog.Project{Key: "main", ProjectSettings: catalog.ProjectSettings{Public: true}}
)

func TestARoleIsTheGreatestOfServerProjectAndPublic(t *testing.T) {
	readsAll := apptest.Writer
	readsAll.Role = access.CanRead
	writesAll := apptest.Reader
	writesAll.Role = access.CanWrite
	for name, c := range map[string]struct {
		caller access.Caller
		want   string // on the server, in a private project, and in a public one
	}{
		"anonymous":              {apptest.Anonymous, "none none reader"},
		"in another project":     {apptest.OtherWriter, "none none reader"},
		"project administrator":  {apptest.Admin, "none admin admin"},
		"greater in the project": {readsAll, "reader writer writer"},
		"greater on the server":  {writesAll, "writer writer writer"},
		"operator":               {access.Operator, "admin admin admin"},
	} {
		assert.Equal(t, c.want, fmt.Sprint(c.caller.RoleIn(nil), c.caller.RoleIn(private), c.caller.RoleIn(public)), name)
	}
}

func TestRequireAsksOnlyAnonymousCallersToSignIn(t *testing.T) {
	for name, c := range map[string]struct {
		caller  access.Caller
		role    access.Role
		project *catalog.Project
		want    error
	}{
		"anonymous reads a public project":  {apptest.Anonymous, access.CanRead, public, nil},
		"anonymous writes a public project": {apptest.Anonymous, access.CanWrite, public, fault.SignIn},
		"the exact role":                    {apptest.Writer, access.CanWrite, private, nil},
		"a greater role":                    {apptest.Admin, access.CanWrite, private, nil},
		"a lesser role":                     {apptest.Reader, access.CanWrite, private, fault.NotPermitted},
		"a project's role on the server":    {apptest.Admin, access.CanAdminister, nil, fault.NotPermitted},
	} {
		assert.ErrorIs(t, c.caller.Require(c.role, c.project), c.want, name)
	}
}

func TestWhatIsHiddenLooksAbsentUnlessSigningInCouldHelp(t *testing.T) {
	absent := errors.New("absent")
	assert.ErrorIs(t, apptest.Anonymous.NotFoundError(absent), fault.SignIn)
	for _, caller := range []access.Caller{apptest.OtherWriter, access.Operator, {Name: "without a role"}} {
		assert.Equal(t, absent, caller.NotFoundError(absent), caller.Name)
	}
}

func TestAnImportKeepsCreatorsOnlyForAdministratorsAndTheOperator(t *testing.T) {
	assert.True(t, access.Operator.MaySetCreator(private))
	assert.True(t, apptest.Admin.MaySetCreator(private))
	assert.False(t, apptest.Admin.MaySetCreator(&catalog.Project{Key: "other"}))
	assert.False(t, apptest.Writer.MaySetCreator(private))
}
