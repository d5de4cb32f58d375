"""Who gets in, and how."""

from .environment import DATA_DIR, env, stored_secret_key

SECRET_KEY = env.str("PLANE_SECRET_KEY", "") or stored_secret_key(DATA_DIR)
ALLOWED_HOSTS = env.list("PLANE_ALLOWED_HOSTS", default=["localhost", "127.0.0.1", "[::1]"])

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "wards"
LOGOUT_REDIRECT_URL = "login"

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
