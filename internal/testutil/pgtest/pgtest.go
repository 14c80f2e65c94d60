// Package pgtest gives tests a PostgreSQL to work in.
package pgtest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

// Variable is the environment variable with the URL of a database that tests may
// create schemas in. .ci/postgres sets it.
const Variable = "OSLCD_TEST_POSTGRES"

// URL returns the URL of an empty schema, which is dropped when the test ends.
func URL(tb testing.TB) string {
	tb.Helper()
	database := os.Getenv(Variable)
	if database == "" {
		testenv.Missing(tb, "needs the URL of a PostgreSQL database in "+Variable)
	}
	schema := "test_" + strings.ToLower(rand.Text())
	Exec(tb, database, "create schema "+schema)
	tb.Cleanup(func() { Exec(tb, database, "drop schema "+schema+" cascade") })
	u, err := url.Parse(database)
	require.NoError(tb, err)
	parameters := u.Query()
	parameters.Set("search_path", schema)
	u.RawQuery = parameters.Encode()
	return u.String()
}

// Exec runs statements in a database.
func Exec(tb testing.TB, url, statements string) {
	tb.Helper()
	ctx := context.WithoutCancel(tb.Context())
	connection, err := pgx.Connect(ctx, url)
	require.NoError(tb, err)
	defer connection.Close(ctx)
	_, err = connection.Exec(ctx, statements)
	require.NoError(tb, err)
}
