package signin

import (
	"crypto/sha1"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/exchange"
)

// The request of RFC 5849, section 3.4.1.1.
func TestTheBaseStringOfTheSpecification(t *testing.T) {
	request := httptest.NewRequest(http.MethodPost, "/request?b5=%3D%253D&a3=a&c%40=&a2=r%20b", strings.NewReader("c2&a3=2+q"))
	request.Header.Set("Content-Type", exchange.FormType)
	request.Header.Set("Authorization", `OAuth realm="An, example", oauth_consumer_key="9djdj82h48djs9d2", oauth_token="kkk9d7dh3k39sjv7",`+
		`oauth_signature_method="HMAC-SHA1", oauth_timestamp="137131201", oauth_nonce="7d8f3e4a", oauth_signature="left%20out"`)
	parameters, err := signedParameters(&exchange.Exchange{Settings: &exchange.Settings{MaxBody: 99}, Request: request})
	require.NoError(t, err)
	assert.Equal(t, "POST&http%3A%2F%2Fexample.com%2Frequest&a2%3Dr%2520b%26a3%3D2%2520q%26a3%3Da%26b5%3D%253D%25253D%26c%2540%3D%26c2%3D"+
		"%26oauth_consumer_key%3D9djdj82h48djs9d2%26oauth_nonce%3D7d8f3e4a%26oauth_signature_method%3DHMAC-SHA1"+
		"%26oauth_timestamp%3D137131201%26oauth_token%3Dkkk9d7dh3k39sjv7", baseString(http.MethodPost, "http://example.com/request", parameters))
}

// Sign lets the tests outside the package act as a consumer. The test with
// oauthlib checks that the signatures match those of another implementation.
func Sign(method, address string, parameters []exchange.Parameter, consumerSecret, tokenSecret string) string {
	return sign(sha1.New, baseString(method, address, parameters), consumerSecret, tokenSecret)
}
