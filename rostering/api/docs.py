"""The ways into the API for a person. The schema and its reference hold no data, so they are open."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse


class SchemaView(SpectacularAPIView):
    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return Response(_schema())


@cache
def _schema() -> Any:
    """Working it out takes a second, and anybody may ask."""
    generator: Any = SchemaGenerator
    return generator().get_schema(public=True)


@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


@extend_schema(exclude=True)
@api_view(["GET"])
def index(request: Request) -> Response:
    lists = ("wards", "rosters", "published-shifts", "runs", "batches", "agreements", "rules", "rule-kinds")
    routes = {name: f"{name}-list" for name in lists} | {"schema": "schema", "docs": "docs"}
    return Response({name: reverse(f"api:{route}", request=request) for name, route in routes.items()})
