package mcp_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// A value is part of a result, as JSON.
type value json.RawMessage

// at follows a path of keys and indexes, separated by dots. It returns nil if that leads nowhere.
func (v value) at(path string) value {
	for step := range strings.SplitSeq(path, ".") {
		var members map[string]json.RawMessage
		index, err := strconv.Atoi(step)
		switch {
		case json.Unmarshal(v, &members) == nil:
			v = value(members[step])
		case err == nil && index < len(v.items()):
			v = v.items()[index]
		default:
			return nil
		}
	}
	return v
}

func (v value) items() (items []value) {
	var raw []json.RawMessage
	if json.Unmarshal(v, &raw) == nil {
		for _, item := range raw {
			items = append(items, value(item))
		}
	}
	return items
}

// text returns the string at a path, or else the JSON there.
func (v value) text(path string) (text string) {
	if json.Unmarshal(v.at(path), &text) != nil {
		return string(v.at(path))
	}
	return text
}

// each returns the text of one member of each item in the array at a path.
func (v value) each(path, member string) (texts []string) {
	for _, item := range v.at(path).items() {
		texts = append(texts, item.text(member))
	}
	return texts
}

// A client calls tools by plain requests.
type client struct {
	*testing.T
	*servertest.Server
}

func start(t *testing.T) client {
	t.Parallel()
	return client{t, servertest.Start(t)}
}

func (c client) post(body string, headers ...string) *servertest.Response {
	c.Helper()
	return c.Do(http.MethodPost, "/mcp", body, append([]string{"Content-Type", "application/json"}, headers...)...)
}

// message returns the request for a tool's name, a space and its arguments.
func message(call string) string {
	tool, arguments, _ := strings.Cut(call, " ")
	return fmt.Sprintf(`{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":%q,"arguments":%s}}`, tool, arguments)
}

// result makes a call, in which each $ stands for the next text in quotes.
func (c client) result(call string, texts []string) value {
	c.Helper()
	for _, text := range texts {
		call = strings.Replace(call, "$", servertest.Quoted(text), 1)
	}
	return value(c.post(message(call)).Want(http.StatusOK).Body).at("result")
}

func (c client) call(call string, texts ...string) value {
	c.Helper()
	result := c.result(call, texts)
	require.NotNil(c.T, result.at("structuredContent"), "%s: %s", call, result)
	return result.at("structuredContent")
}

// refusal returns the message of a call that the tool must refuse.
func (c client) refusal(call string, texts ...string) string {
	c.Helper()
	result := c.result(call, texts)
	require.Equal(c.T, "true", result.text("isError"), "%s: %s", call, result)
	return result.text("content.0.text")
}

// onCurrent returns a call that also has a resource's id and present version.
func (c client) onCurrent(tool, id, members string) string {
	c.Helper()
	return fmt.Sprintf(`%s {"id":%q,"version":%q,%s}`, tool, id, c.call(`read {"id":$}`, id).text("version"), members)
}

func TestNPMsClientDrivesTheTools(t *testing.T) {
	t.Parallel()
	command := exec.CommandContext(t.Context(), testenv.Program(t, "node"), "drive.mjs")
	command.Dir, command.Stderr = testenv.NodeModules(t, "mcp-client"), t.Output()
	s := servertest.StartDemo(t)
	writer, reader := s.AddUser("writer", access.CanWrite, "main"), s.AddUser("reader", access.CanRead, "main")
	command.Env = append(os.Environ(), "MCP_URL="+s.URL+"/mcp", "WRITER_TOKEN="+writer.Token, "READER_TOKEN="+reader.Token)
	output, err := command.Output()
	require.NoError(t, err)

	id := strings.TrimSpace(string(output))
	stored := reader.Read("/resources/" + id)
	assert.Equal(t, []string{"In Progress"}, servertest.Values(stored, vocab.CMStatus))
	assert.Equal(t, []string{string(vocab.CM) + "High"}, servertest.Values(stored, vocab.CMPriority))
	assert.Equal(t, []string{writer.Person}, servertest.Values(stored, vocab.DCCreator))
	assert.Equal(t, []string{writer.Person}, servertest.Values(stored, vocab.DCContributor))
	name := client{t, reader.Server}.call(`read {"id":$}`, writer.Person).text("title")
	history := client{t, reader.Server}.call(`read {"id":$,"part":"history"}`, id)
	assert.Equal(t, []string{name, name, name}, history.each("history.items", "by"))
	assert.NotEqual(t, "user-writer", name)
}

// The Go client speaks the latest version of the protocol, which has no handshake.
func TestTheGoClientUsesAnOpenServer(t *testing.T) {
	c := start(t)
	session, err := sdk.NewClient(&sdk.Implementation{Name: "test"}, nil).Connect(t.Context(), &sdk.StreamableClientTransport{Endpoint: c.URL + "/mcp"}, nil)
	require.NoError(t, err)
	defer session.Close()
	result, err := session.CallTool(t.Context(), &sdk.CallToolParams{Name: "create", Arguments: json.RawMessage(`{"type":"task","properties":{"title":"Made"}}`)})
	require.NoError(t, err)
	require.False(t, result.IsError)
	assert.Empty(t, session.ID())
	assert.Equal(t, []string{"Made"}, servertest.Values(c.Read("/resources/1"), vocab.DCTitle))
}
