"""Receives mail on loopback, and prints its port and then each message as a line of JSON.

Usage: receive.py none|starttls|tls [PEM-FILE]. With TLS it asks for the user "relay".
"""
import asyncio
import email
import email.policy
import json
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult

security = sys.argv[1]
context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
if security != "none":
    context.load_cert_chain(sys.argv[2])


class Handler:
    greylisted = set()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("unknown@"):
            return "550 No such user"
        if address.startswith("greylisted@") and address not in self.greylisted:
            self.greylisted.add(address)
            return "451 Try again"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        print(json.dumps({
            "to": envelope.rcpt_tos,
            "headers": {name: str(value) for name, value in message.items()},
            "body": message.get_content(),
            "authenticated": bool(session.authenticated),
        }), flush=True)
        return "250 OK"


def authenticate(server, session, envelope, mechanism, data):
    return AuthResult(success=(data.login, data.password) == (b"relay", b"a password"), handled=False)


def session():
    return SMTP(Handler(), hostname="localhost", authenticator=authenticate, auth_require_tls=security == "starttls",
                tls_context=context if security == "starttls" else None, require_starttls=security == "starttls")


async def main():
    loop = asyncio.get_running_loop()
    server = await loop.create_server(session, "127.0.0.1", 0, ssl=context if security == "tls" else None)
    print(server.sockets[0].getsockname()[1], flush=True)
    await loop.run_in_executor(None, sys.stdin.read)


asyncio.run(main())
