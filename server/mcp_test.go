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
