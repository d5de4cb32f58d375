from difflib import get_close_matches
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters.rest_framework import BooleanFilter, DjangoFilterBackend
from rest_framework.request import Request

from rostering.formats.errors import suggestion

from .problems import query_problem

PAGING = ("page", "page_size")
TRUTHS = ("true", "false", "1", "0", "")  # django-filter takes any other for no filter.
ALIKE = 0.75  # Two letters of four swapped. Other parameters pass: proxies and clients add their own.


class Filters(DjangoFilterBackend):  # type: ignore[misc]
    """A misspelt filter is an error, since the whole list would pass for the answer."""

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        filterset = self.get_filterset_class(view, queryset)
        filters = filterset.base_filters if filterset else {}
        known = [*filters, *PAGING]
        for name, value in request.query_params.items() if view.action == "list" else ():
            if name not in known and get_close_matches(name[:100].lower(), known, cutoff=ALIKE):
                raise query_problem({name[:100]: [_("There is no such filter") + suggestion(name, known)]})
            if isinstance(filters.get(name), BooleanFilter) and str(value).lower() not in TRUTHS:
                raise query_problem({name: [_("Give true or false.")]})
        return super().filter_queryset(request, queryset, view)
