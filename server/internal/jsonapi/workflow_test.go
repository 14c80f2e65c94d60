package jsonapi_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/server/internal/servertest"
)

func TestAStatusOfAProjectsOwnWorkflow(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("own", catalog.ProjectSettings{})
	workflow := shapes.Source{Name: "own.ttl", Graph: s.Graph(`
		ex:w a oslcd:Workflow ; oslcd:initial ex:new ; oslcd:state ex:new, ex:shipped ; oslcd:action ex:ship .
		ex:new oslc_cm:status "New" ; oslcd:holds oslc_cm:open . ex:shipped oslc_cm:status "Shipped" ; oslcd:holds oslc_cm:closed .
		ex:ship oslc:propertyDefinition ex:ship ; oslc:name "ship" ; oslcd:from ex:new ; oslcd:to ex:shipped .`)}
	s.Write(func(w *resource.Writer) error {
		_, err := w.SetWorkflow("own", &workflow)
		return err
	})
	c := clientOf(t, s)
	c.make("changes", "main")
	c.make("changes", "new", `"project":"own"`)
	assert.Equal(t, "Shipped", c.put("/changes/"+c.make("changes", "shipped", `"project":"own"`), `{"status":"shipped"}`).text("status"))
	assert.Equal(t, []string{"shipped"}, c.names("/changes?"+filter("status", "eq", "Enum", "Shipped")))
	assert.Equal(t, []string{"new"}, c.names("/changes?"+filter("status", "eq", "Enum", "New")), "not Open, which has that as an alias")

	outsider := c.as(c.AddUser("outsider", access.CanRead, "main"))
	assert.NotContains(t, outsider.Get("/api/openapi.json").Want(200).Body, "Shipped")
	assert.NotContains(t, outsider.refused(400, "GET", "/changes?"+filter("status", "eq", "Enum", "x"), ""), "Shipped")
}

func TestAChangeShowsItsPredicatesAndTheActionsOnOffer(t *testing.T) {
	c := start(t)
	path := "/changes/" + c.make("changes", "A")
	for _, step := range [][2]string{{"actionApprove", "approved"}, {"actionResolve", "fixed"}, {"actionVerify", "verified"}, {"actionClose", "closed"}} {
		assert.Empty(t, c.names("/changes?"+filter(step[1], "eq", "Boolean", "true")))
		c.Do("PUT", c.get(path).text("actions."+step[0]), "").Want(200)
		assert.Equal(t, []string{"A"}, c.names("/changes?"+filter(step[1], "eq", "Boolean", "true")))
	}
	assert.Equal(t, []string{"actionReopen"}, c.put(path, `{"closed": false, "actions": {}}`).at("actions").keys())
	c.refused(400, "GET", "/changes?orderField=actions", "")
}
