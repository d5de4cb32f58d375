"""Users and their roles."""

from collections.abc import Mapping

from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from rostering.models import Role, Ward

from .errors import Detail, Refusal


@transaction.atomic
def save_user(user: User, *, admin: bool, roles: Mapping[Ward, str]) -> User:
    """Replaces her roles. A new user has no password until she sets one."""
    # Locked, or two admins could each take away the other's role at the same moment.
    were_admins = list(User.objects.filter(pk__in=_admins()).order_by("pk").select_for_update())
    others = User.objects.exclude(pk=user.pk)
    if user.email and others.filter(email__iexact=user.email).exists():
        message = _("Another user has this e-mail address.")
        raise Refusal(message, [Detail(message, field_name="email")])
    if not user.pk and not user.password:
        user.set_unusable_password()
    user.is_superuser = user.is_superuser and admin
    user.save()
    user.roles.all().delete()
    wanted = [(None, Role.Kind.ADMIN)] if admin else roles.items()
    Role.objects.bulk_create(Role(user=user, ward=ward, kind=kind) for ward, kind in wanted)
    if were_admins and not _admins().exists():
        raise Refusal(_("This is the last hospital admin. Make somebody else an admin first."))
    return user


def locked_out() -> set[str]:
    """The names under which too many wrong passwords were given lately."""
    attempts = AccessAttempt.objects.filter(
        failures_since_start__gte=settings.AXES_FAILURE_LIMIT,
        attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME,
    )
    return {name for name in attempts.values_list("username", flat=True) if name}


def unlock(user: User) -> None:
    reset(username=user.get_username())


def _admins() -> QuerySet[User]:
    return User.objects.filter(Q(is_superuser=True) | Q(roles__kind=Role.Kind.ADMIN), is_active=True)
