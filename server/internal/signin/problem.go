package signin

import (
	"errors"
	"net/url"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// An oauthProblem is the cause of a refusal, as OAuth's problem reporting names it.
type oauthProblem string

func (p oauthProblem) Error() string { return string(p) }

var oauthProblems = map[*fault.Message]oauthProblem{
	fault.OAuthParameterAbsent:   "parameter_absent",
	fault.OAuthNeedsCallback:     "parameter_absent",
	fault.OAuthParameterRejected: "parameter_rejected",
	fault.OAuthMethodRejected:    "signature_method_rejected",
	fault.OAuthUnknownConsumer:   "consumer_key_unknown",
	fault.OAuthBadSignature:      "signature_invalid",
	fault.OAuthBadTimestamp:      "timestamp_refused",
	fault.OAuthReplay:            "nonce_used",
	fault.OAuthNotAuthorized:     "permission_denied",
	fault.OAuthNeedsToken:        "permission_denied",
	fault.BadToken:               "invalid_expired_token", // which Jazz wants in the place of token_rejected
	fault.TooManyAttempts:        "rate_limited",
}

// asProblem adds the oauth_problem code to the error of a signed request.
func asProblem(err error) error {
	for message, code := range oauthProblems {
		if errors.Is(err, message) {
			refusal := fault.Of(err)
			return refusal.Because(errors.Join(code, refusal.Unwrap()))
		}
	}
	return err
}

func sendProblem(x *exchange.Exchange, refusal *fault.Error, code oauthProblem) {
	x.Set("WWW-Authenticate", oauthChallenge+`, oauth_problem="`+string(code)+`"`)
	// If this fails the client has gone, and there is nobody left to tell.
	_ = sendForm(x, exchange.StatusOf(refusal.Kind()), url.Values{"oauth_problem": {string(code)}, "oauth_problem_advice": {x.Message(refusal)}})
}

func sendForm(x *exchange.Exchange, status int, values url.Values) error {
	return x.SendBytes(status, exchange.FormType, []byte(values.Encode()))
}
