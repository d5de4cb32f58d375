from django.conf import settings
from django.http import HttpRequest


def address_to_hand_out(request: HttpRequest, path: str) -> str:
    """The request may have come by a name or port that its reader cannot, or should not, use."""
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
