"""The Celery app. `plane worker` runs it."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "plane_web.settings")

app = Celery("plane")
app.config_from_object("django.conf:settings", namespace="CELERY")
