from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .rosters import Roster, WorkedShift


class RosterVersion(models.Model):
    """A roster as it was published."""

    roster = models.ForeignKey(Roster, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    revision = models.PositiveIntegerField(default=0)  # Of the roster, when this was frozen.
    note = models.CharField(_("note"), max_length=500, blank=True)
    penalty = models.BigIntegerField(default=0)
    hard = models.JSONField(default=list, blank=True, encoder=DjangoJSONEncoder)
    violations = models.JSONField(default=list, blank=True, encoder=DjangoJSONEncoder)
    changes = models.JSONField(default=list, blank=True, encoder=DjangoJSONEncoder)  # Since the one before.
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    published_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["roster", "number"], name="one_version_per_number")]

    def __str__(self) -> str:
        return _("Version %(number)d") % {"number": self.number}


class FrozenAssignment(WorkedShift):
    """Rows rather than JSON, so that a version outlives a changed code and protects what it uses."""

    version = models.ForeignKey(RosterVersion, models.CASCADE, related_name="assignments")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "person", "date", "shift"], name="frozen_once")
        ]
