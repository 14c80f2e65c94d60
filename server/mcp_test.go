package server_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"strings"

	"github.com/stretchr/testify/require"

	"oslcd/server/internal/servertest"
)

var readingTools = regexp.MustCompile(`^POST /mcp (describe|search|query|sparql|read|trace) `)

func (r request) callsReadingTool() bool { return readingTools.MatchString(string(r)) }

// callTool sends a tool's name, a space and its arguments to /mcp. A refusal by the tool is
// a success to HTTP, so the response gets the status that the result names.
func (s *Fixture) callTool(as *servertest.Server, call string) *servertest.Response {
	s.T.Helper()
	tool, arguments, _ := strings.Cut(call, " ")
	message := fmt.Sprintf(`{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":%q,"arguments":%s}}`, tool, arguments)
	response := as.Do(http.MethodPost, "/mcp", message, "Content-Type", "application/json")
	if response.Status != http.StatusOK {
		return response
	}
	var answer struct {
		Result *struct {
			IsError bool
			Meta    struct{ Status int } `json:"_meta"`
		}
	}
	require.NoError(s.T, json.Unmarshal([]byte(response.Body), &answer))
	require.NotNil(s.T, answer.Result, response.Body)
	if answer.Result.IsError {
		require.GreaterOrEqual(s.T, answer.Result.Meta.Status, http.StatusBadRequest, response.Body)
		response.Status = answer.Result.Meta.Status
	}
	return response
}

// linkLabel matches the label of a link in a result. No tool sets one, so each must stay as it is.
var linkLabel = regexp.MustCompile(`"title":"(\\.|[^"\\])*","uri"`)

// editingByTool is the path of an assistant that reads a resource, edits words, and sets all that it may.
func editingByTool(changes string) writePath {
	return writePath{name: "the tools of MCP on the " + changes, changes: changes, write: func(s *writeFixture) {
		var answer struct {
			Result struct {
				StructuredContent struct {
					ID, Title, Version string
					Properties         map[string]json.RawMessage
				}
			}
		}
		shown := s.callTool(s.Server, s.fill(`read {"id":"{`+changes+`}"}`)).Want(http.StatusOK).Body
		require.NoError(s.T, json.Unmarshal([]byte(shown), &answer))
		read := answer.Result.StructuredContent
		if read.Properties["title"] == nil {
			read.Properties["title"] = json.RawMessage(servertest.Quoted(read.Title))
		}
		delete(read.Properties, "created")
		delete(read.Properties, "modified")
		set, err := json.Marshal(read.Properties)
		require.NoError(s.T, err)
		s.callTool(s.Server, fmt.Sprintf(`update {"id":%q,"version":%q,"set":%s}`, read.ID, read.Version, s.edit(linkLabel.ReplaceAllString(string(set), `"uri"`)))).Want(http.StatusOK)
	}}
}
