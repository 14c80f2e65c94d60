package notify

import (
	"cmp"
	"context"
	"crypto/tls"
	"net"
	netmail "net/mail"
	"strconv"
	"time"

	"github.com/wneessen/go-mail"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
)

// SMTP is server.Mail.
type SMTP struct {
	Server         string
	From           string
	Security       string
	User, Password string
	TLSConfig      *tls.Config
}

// An smtpClient sends messages to one mail server.
type smtpClient struct {
	SMTP
	host string
	port int
}

func newSMTPClient(s SMTP) (*smtpClient, error) {
	host, portText, err := net.SplitHostPort(s.Server)
	port, _ := strconv.Atoi(portText) // 0 is refused
	if err != nil || host == "" || port < 1 || port > 65535 {
		return nil, fault.BadMailServer.With(strconv.Quote(s.Server))
	}
	if s.From == "" {
		return nil, fault.MailNeedsSender
	}
	if _, err := netmail.ParseAddress(s.From); err != nil {
		return nil, fault.BadMailAddress.With(strconv.Quote(s.From))
	}
	isLocal := baseurl.IsLoopbackHost(host)
	switch {
	case s.Security == "" && port == 465:
		s.Security = "tls"
	case s.Security == "" && isLocal:
		s.Security = "none"
	case s.Security == "":
		s.Security = "starttls"
	case s.Security != "tls" && s.Security != "starttls" && s.Security != "none":
		return nil, fault.BadParameter.With("smtp-security", strconv.Quote(s.Security), "starttls, tls, none")
	}
	if s.Security == "none" && s.User != "" && !isLocal {
		return nil, fault.MailPasswordExposed.With(s.Server)
	}
	s.TLSConfig = cmp.Or(s.TLSConfig, new(tls.Config)).Clone()
	s.TLSConfig.ServerName = cmp.Or(s.TLSConfig.ServerName, host)
	return &smtpClient{s, host, port}, nil
}

// send sends one message. It dials by itself, since go-mail does not close a connection when ctx ends or a greeting fails.
func (c *smtpClient) send(ctx context.Context, message *mail.Msg) error {
	session, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	dial := func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, network, address)
		if err != nil {
			return nil, err
		}
		context.AfterFunc(session, func() { _ = conn.Close() })
		if c.Security == "tls" {
			return tls.Client(conn, c.TLSConfig), nil
		}
		return conn, nil
	}
	policy := mail.NoTLS
	if c.Security == "starttls" {
		policy = mail.TLSMandatory
	}
	options := []mail.Option{mail.WithPort(c.port), mail.WithDialContextFunc(dial), mail.WithTLSPolicy(policy), mail.WithTLSConfig(c.TLSConfig)}
	if c.User != "" {
		options = append(options, mail.WithUsername(c.User), mail.WithPassword(c.Password),
			mail.WithOpportunisticSMTPAuth(mail.SMTPAuthPlain, mail.SMTPAuthLogin, mail.SMTPAuthSCRAMSHA256, mail.SMTPAuthCramMD5))
	}
	client, err := mail.NewClient(c.host, options...)
	if err != nil {
		return err
	}
	err = client.DialAndSendWithContext(session, message)
	if message.IsDelivered() { // even if the goodbye failed
		return nil
	}
	return err
}
