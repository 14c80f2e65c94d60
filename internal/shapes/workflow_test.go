package shapes_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
)

const soundWorkflow = `ex:w a oslcd:Workflow ; oslcd:initial ex:a ; oslcd:state ex:a, ex:b ; oslcd:action ex:go .
	ex:a oslc_cm:status "A" ; oslcd:holds oslc_cm:open . ex:b oslc_cm:status "B" ; oslcd:holds oslc_cm:closed .
	ex:go oslc:propertyDefinition ex:actionGo ; oslcd:from ex:a ; oslcd:to ex:b . `

func buildWorkflow(t *testing.T, turtle string) error {
	workflow, err := shapes.ParseWorkflow(shapesFile(t, turtle))
	if err == nil {
		_, err = shapes.Build(builtinShapes(t), nil, workflow)
	}
	return err
}

func TestABadWorkflowIsRefusedWithTheReason(t *testing.T) {
	require.NoError(t, buildWorkflow(t, soundWorkflow))
	require.ErrorIs(t, buildWorkflow(t, `ex:a ex:b ex:c .`), fault.NeedsExactlyOne)
	const other, third = `ex:w oslcd:action ex:x . ex:x oslcd:from ex:a ; `, `ex:w oslcd:state ex:c . ex:c oslc_cm:status `
	for addition, want := range map[string]struct {
		fault error
		names string
	}{
		`ex:v a oslcd:Workflow .`:                {fault.NeedsExactlyOne, "oslcd:Workflow"},
		`ex:w oslcd:initial ex:b .`:              {fault.NeedsExactlyOne, "oslcd:initial"},
		`ex:w oslcd:state ex:c .`:                {fault.NeedsExactlyOne, "ex:c"},
		`ex:go oslcd:to ex:a .`:                  {fault.NeedsExactlyOne, "oslcd:to"},
		other + `oslcd:to ex:b .`:                {fault.NeedsExactlyOne, "oslc:propertyDefinition"},
		third + `"a" .`:                          {fault.DuplicateName, "A and a"},
		`ex:b oslcd:alias "A" .`:                 {fault.DuplicateName, "A and B"},
		third + `"C" .`:                          {fault.UnreachableState, "C"},
		`ex:go oslcd:from ex:nowhere .`:          {fault.BadSetting, "ex:nowhere"},
		`ex:a oslcd:holds ex:shiny .`:            {fault.BadSetting, "ex:shiny"},
		`ex:go oslcd:form ex:a .`:                {fault.UnknownWorkflowTerm, "oslcd:form"},
		`ex:go oslcd:requires "dcterms:title" .`: {fault.NotALink, "oslcd:requires"},
		`ex:x oslcd:from ex:a .`:                 {fault.NotInWorkflow, "ex:x"},
		`ex:x oslcd:to ex:a .`:                   {fault.NotInWorkflow, "oslcd:action"},
		`ex:c oslc_cm:status "C" .`:              {fault.NotInWorkflow, "oslcd:state"},
		`ex:a oslcd:alias ex:new .`:              {fault.AliasNotAName, "ex:new"},
		`ex:a oslcd:alias " " .`:                 {fault.AliasNotAName, "ex:a"},
		`ex:go oslcd:requires [] .`:              {fault.NotALink, "oslcd:requires"},
		`ex:go oslc:name "a", "b" .`:             {fault.NeedsExactlyOne, "oslc:name"},
		`ex:b oslcd:keeps oslc_cm:open .`:        {fault.StateKeepsOpen, "B"},
		`ex:b oslcd:keeps oslc_cm:fixed . ex:go oslcd:sets oslc_cm:fixed ; oslcd:clears oslc_cm:fixed .`: {fault.SetAndCleared, "oslc_cm:fixed"},
		`ex:go oslc:name "a/b" .`:                                                                              {fault.BadName, "a/b"},
		`ex:b oslcd:holds oslc_cm:inprogress .`:                                                                {fault.InProgressNotOpen, "B"},
		`ex:b oslcd:holds oslc_cm:open .`:                                                                      {fault.OpenAndClosed, "B"},
		`ex:go oslcd:sets oslc_cm:fixed .`:                                                                     {fault.EffectContradictsState, "oslc_cm:fixed"},
		`ex:go oslcd:clears oslc_cm:closed .`:                                                                  {fault.EffectContradictsState, "oslc_cm:closed"},
		`ex:go oslcd:clears dcterms:title .`:                                                                   {fault.ActionOnFixedProperty, "dcterms:title"},
		`ex:go oslcd:requires oslc_cm:closeDate .`:                                                             {fault.ActionOnFixedProperty, "oslc_cm:closeDate"},
		`ex:go oslcd:requires oslc_cm:fixed .`:                                                                 {fault.UnreachableState, "B"},
		other + `oslc:propertyDefinition ex:actionGo ; oslc:name "x" ; oslcd:to ex:b .`:                        {fault.DuplicateName, "ex:actionGo"},
		other + `oslc:propertyDefinition ex:x .`:                                                               {fault.ActionHasNoEffect, "x"},
		other + `oslc:propertyDefinition dcterms:title ; oslcd:to ex:b .`:                                      {fault.ActionPropertyTaken, "dcterms:title"},
		other + `oslc:propertyDefinition ex:x ; oslcd:to ex:b ; oslcd:requires oslc_cm:verified .`:             {fault.ActionNeverApplies, "x"},
		third + `"C" ; oslcd:holds oslc_cm:open . ` + other + `oslc:propertyDefinition ex:x ; oslcd:to ex:c .`: {fault.DeadEndState, "C"},
	} {
		err := buildWorkflow(t, soundWorkflow+addition)
		require.ErrorIs(t, err, want.fault, addition)
		assert.ErrorContains(t, err, want.names, addition)
		assert.ErrorContains(t, err, "own.ttl", addition)
	}
}
