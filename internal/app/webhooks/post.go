package webhooks

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"oslcd/internal/base/literal"
)

// requestTimeout is how long a receiver has to answer.
const requestTimeout = 15 * time.Second

func newClient() *http.Client {
	return &http.Client{
		Transport:     &http.Transport{Proxy: http.ProxyFromEnvironment, IdleConnTimeout: time.Minute, MaxResponseHeaderBytes: 64 << 10},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Timeout:       requestTimeout,
	}
}

func signedRequest(ctx context.Context, h Hook, e event) (*http.Request, error) {
	body, err := json.Marshal(e.payload)
	if err != nil {
		return nil, err
	}
	signer, err := standardwebhooks.NewWebhook(h.Secret)
	if err != nil {
		return nil, err
	}
	now := time.Now()
	signature, err := signer.Sign(e.id, now, body)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, h.URL, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "oslcd")
	request.Header.Set(standardwebhooks.HeaderWebhookID, e.id)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	return request, nil
}

// post makes one attempt, and also returns the wait that the receiver asks for. It keeps nothing of the response's body.
func post(ctx context.Context, client *http.Client, h Hook, e event) (d Delivery, retryAfter time.Duration) {
	began := time.Now()
	d = Delivery{ID: e.id, Type: e.payload.Type, Resource: e.payload.Data.Resource.Identifier, Time: began.UTC().Truncate(time.Millisecond), Attempt: 1}
	request, err := signedRequest(ctx, h, e)
	if err != nil {
		d.Error = reason(err)
		return d, 0
	}
	response, err := client.Do(request)
	d.Millis = time.Since(began).Milliseconds()
	if err != nil {
		d.Error = reason(err)
		return d, 0
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, 64<<10) // only so that the connection can be used again
	d.Status = response.StatusCode
	switch d.Status / 100 {
	case 2:
	case 3:
		d.Error = "A redirect is not followed"
	default:
		d.Error = cmp.Or(http.StatusText(d.Status), "Not a success")
	}
	return d, waitIn(response.Header.Get("Retry-After"))
}

// reason leaves out the URL, which may hold a secret.
func reason(err error) string {
	if failed, ok := errors.AsType[*url.Error](err); ok {
		if failed.Timeout() {
			return "No answer in " + requestTimeout.String()
		}
		err = failed.Err
	}
	return literal.Truncate(err.Error(), 200)
}

func waitIn(retryAfter string) time.Duration {
	if seconds, err := strconv.ParseUint(retryAfter, 10, 31); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(retryAfter); err == nil {
		return time.Until(date)
	}
	return 0
}
