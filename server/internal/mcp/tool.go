package mcp

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"reflect"
	"runtime/debug"

	"github.com/google/jsonschema-go/jsonschema"
	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// A tool is its description, and the function that takes its arguments and returns its result as JSON.
type tool struct {
	*sdk.Tool
	run func(*call, json.RawMessage) (json.RawMessage, error)
}

func reads(title string) *sdk.ToolAnnotations {
	return &sdk.ToolAnnotations{Title: title, ReadOnlyHint: true, IdempotentHint: true, OpenWorldHint: new(false)}
}

func adds(title string) *sdk.ToolAnnotations {
	return &sdk.ToolAnnotations{Title: title, DestructiveHint: new(false), OpenWorldHint: new(false)}
}

// changes describes a tool that takes a version, so that repeating a call changes nothing more.
func changes(title string) *sdk.ToolAnnotations {
	return &sdk.ToolAnnotations{Title: title, DestructiveHint: new(true), IdempotentHint: true, OpenWorldHint: new(false)}
}

// newTool derives a tool's schemas from its types. The SDK's own typed tools are not used, since they
// pass every number through floating point, and sort the members of a result by name.
func newTool[In, Out any](name string, hints *sdk.ToolAnnotations, description string, run func(*call, In) (Out, error)) tool { //nolint:forbidigo // any struct
	input := schemaOf(reflect.TypeFor[In]())
	return tool{
		Tool: &sdk.Tool{Name: name, Title: hints.Title, Description: description, Annotations: hints, InputSchema: input, OutputSchema: schemaOf(reflect.TypeFor[Out]())},
		run: func(c *call, raw json.RawMessage) (json.RawMessage, error) {
			var in In
			given, err := checkArguments(name, input, raw)
			if err != nil {
				return nil, err
			}
			if len(given) > 0 {
				if err := json.Unmarshal(raw, &in); err != nil {
					return nil, argumentError(input, err)
				}
			}
			if err := c.useConfiguration(given); err != nil {
				return nil, err
			}
			out, err := run(c, in)
			if err != nil {
				return nil, err
			}
			var result bytes.Buffer
			encoder := json.NewEncoder(&result)
			encoder.SetEscapeHTML(false)
			err = encoder.Encode(out)
			return bytes.TrimSpace(result.Bytes()), err
		},
	}
}

func schemaOf(t reflect.Type) *jsonschema.Schema {
	scalar := []string{"string", "number", "boolean"}
	schema, err := jsonschema.ForType(t, &jsonschema.ForOptions{TypeSchemas: map[reflect.Type]*jsonschema.Schema{
		reflect.TypeFor[json.RawMessage](): {Types: append(scalar[:3:3], "object", "array")},
		reflect.TypeFor[givenValues](): {AnyOf: []*jsonschema.Schema{
			{Type: "string"}, {Type: "number"}, {Type: "boolean"}, {Type: "null"}, {Type: "array", Items: &jsonschema.Schema{Types: scalar}},
		}},
	}})
	if err != nil {
		panic(err) // a type of this package that JSON cannot show
	}
	return schema
}

// argumentNames has the names of the arguments for which the parsers' messages have those of OSLC's parameters.
var argumentNames = map[string]string{"oslc.where": "where", "oslc.orderBy": "orderBy"}

// handle runs the tool. A refusal is a result, so that the assistant reads it and can correct its call.
// Only a missing token and the server's own failure are errors of HTTP.
func (t tool) handle(ctx context.Context, request *sdk.CallToolRequest) (*sdk.CallToolResult, error) {
	c := ctx.Value(callKey{}).(*call)
	result, err := t.runRecovering(c, request.Params.Arguments)
	t.log(c, err)
	if err == nil {
		return &sdk.CallToolResult{StructuredContent: result, Content: []sdk.Content{&sdk.TextContent{Text: string(result)}}}, nil
	}
	refusal := fault.Of(err).Renamed(argumentNames)
	if refusal.Kind() == fault.Internal || refusal.Kind() == fault.Unauthenticated {
		c.failure = err
	}
	return &sdk.CallToolResult{
		IsError: true, Content: []sdk.Content{&sdk.TextContent{Text: refusal.In(c.Language())}},
		Meta: sdk.Meta{"status": exchange.StatusOf(refusal.Kind())},
	}, nil
}

// runRecovering turns a panic into an error. The SDK calls a tool in a goroutine of its own, where one would end the process.
func (t tool) runRecovering(c *call, arguments json.RawMessage) (result json.RawMessage, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return t.run(c, arguments)
}

// log adds to the request's own line what that cannot show: the tool, and why it refused.
func (t tool) log(c *call, err error) {
	level := slog.LevelInfo
	if err == nil && t.Annotations.ReadOnlyHint {
		level = slog.LevelDebug
	}
	attributes := []slog.Attr{slog.String("id", c.Response.Header().Get("X-Request-Id")), slog.String("tool", t.Name)}
	if c.Caller.Name != "" {
		attributes = append(attributes, slog.String("user", c.Caller.Name))
	}
	if err != nil {
		attributes = append(attributes, slog.String("error", fault.Of(err).In(fault.English)))
	}
	c.Log.LogAttrs(c.Context(), level, "tool", attributes...)
}
