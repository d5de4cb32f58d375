"""The two ways to prove who you are: a password, with a lock-out, and the hospital's single sign-on."""

from functools import cache
from typing import Any

import jwt
import requests
from axes.backends import AxesStandaloneBackend
from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest
from mozilla_django_oidc.auth import OIDCAuthenticationBackend


class ProviderError(Exception):
    """The provider cannot be reached, or its answer cannot be trusted."""


def _fetch(url: str) -> dict[str, Any]:
    try:
        answer = requests.get(url, timeout=settings.OIDC_TIMEOUT)
        answer.raise_for_status()
        found: dict[str, Any] = answer.json()
    except requests.RequestException as error:
        raise ProviderError(str(error)) from error
    return found


@cache
def provider(issuer: str) -> dict[str, Any]:
    """Asked for at the first sign-in, so that Plane starts and takes passwords while the provider is down."""
    found = _fetch(f"{issuer.rstrip('/')}/.well-known/openid-configuration")
    needed = {"issuer", "authorization_endpoint", "token_endpoint", "userinfo_endpoint", "jwks_uri"}
    if needed - set(found) or found["issuer"].rstrip("/") != issuer.rstrip("/"):
        raise ProviderError(f"{issuer} does not describe itself as that OpenID Connect issuer.")
    return found


def is_not_a_password(request: HttpRequest, credentials: dict[str, Any] | None) -> bool:
    """A failed single sign-on is no guess, so it does not count towards a lock-out."""
    return "nonce" in (credentials or {})


class LockOut(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """The library raises an error when it is called from a command or a script."""
        if request is not None:
            super().authenticate(request, **credentials)


class SingleSignOn(OIDCAuthenticationBackend):  # type: ignore[misc]
    """Lets in the user whom an admin has entered with that e-mail address, and nobody else."""

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> User | None:
        if not settings.OIDC_ISSUER or "nonce" not in credentials:
            return None
        found = provider(settings.OIDC_ISSUER)
        self.OIDC_OP_TOKEN_ENDPOINT = found["token_endpoint"]
        self.OIDC_OP_USER_ENDPOINT = found["userinfo_endpoint"]
        self.OIDC_OP_JWKS_ENDPOINT = found["jwks_uri"]
        try:
            user: User | None = super().authenticate(request, **credentials)
        except (requests.RequestException, jwt.PyJWTError, SuspiciousOperation) as error:
            raise ProviderError(str(error)) from error
        return user

    def retrieve_matching_jwk(self, token: str) -> Any:
        """A provider with only one key need not name it, which the library does not allow for."""
        if "kid" in jwt.get_unverified_header(token):
            return super().retrieve_matching_jwk(token)
        keys = _fetch(self.OIDC_OP_JWKS_ENDPOINT).get("keys", [])
        if len(keys) != 1:
            raise SuspiciousOperation("The token does not say which key signed it.")
        return jwt.PyJWK(keys[0])

    def verify_token(self, token: str, **expected: Any) -> dict[str, Any]:
        """The library checks the signature, the expiry and the nonce, but not who it is from or for."""
        claims: dict[str, Any] = super().verify_token(token, **expected)
        audience = claims.get("aud", [])
        if self.OIDC_RP_CLIENT_ID not in ([audience] if isinstance(audience, str) else audience):
            raise SuspiciousOperation("The token is meant for another application.")
        if claims.get("iss") != provider(settings.OIDC_ISSUER)["issuer"]:
            raise SuspiciousOperation("The token comes from another issuer.")
        return claims

    def get_userinfo(self, access_token: str, id_token: str, payload: dict[str, Any]) -> dict[str, Any]:
        claims: dict[str, Any] = super().get_userinfo(access_token, id_token, payload)
        if claims.get("sub") != payload.get("sub"):
            raise SuspiciousOperation("The provider describes somebody other than who signed in.")
        return payload | claims

    def verify_claims(self, claims: dict[str, Any]) -> bool:
        verified = claims.get("email_verified", settings.OIDC_TRUST_EMAIL)
        return bool(claims.get("email")) and verified in (True, "true")

    def get_user(self, user_id: int) -> User | None:
        """Unlike the library's, this ends the session of a user who was switched off."""
        return User.objects.filter(pk=user_id, is_active=True).first()
