package main

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/app/sparqlupdate"
)

// runUpdate carries out an update, and prints what it did: in JSON if that is the format, and else in words.
func runUpdate(cmd *cobra.Command, service *resource.Service, runner *sparqlquery.Runner, request sparqlquery.Request, format string) error {
	result, err := sparqlupdate.Run(cmd.Context(), runner, request, operatorTransactions{cmd.Context(), service})
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	if format == "json" {
		return json.NewEncoder(out).Encode(result)
	}
	fmt.Fprintf(out, "%d created, %d changed, %d deleted\n", len(result.Created), result.Changed, result.Deleted)
	for _, created := range result.Created {
		fmt.Fprintln(out, printable(string(created.IRI)))
	}
	return nil
}

type operatorTransactions struct {
	ctx     context.Context
	service *resource.Service
}

func (t operatorTransactions) Read(read func(*resource.Reader) error) error {
	return t.service.Read(t.ctx, access.Operator, read)
}

func (t operatorTransactions) Write(write func(*resource.Writer) error) error {
	return t.service.Write(t.ctx, access.Operator, write)
}
