from django.urls import path

from . import pages

urlpatterns = [
    path("tokens/", pages.tokens, name="tokens"),
    path("tokens/<int:id>/revoke/", pages.revoke, name="token_revoke"),
]
