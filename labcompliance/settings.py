"""Settings. An installation changes them through environment variables only: see docs/operations.md."""

import datetime as dt
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ

from conformity import language
from labcompliance import data

django_stubs_ext.monkeypatch()
env = environ.Env()
PROJECT = Path(__file__).parent

DATA_FOLDER = data.data_folder()
SECRET_KEY = data.secret_key(DATA_FOLDER)
DEBUG = False
PUBLIC_URL = env.str("LABCOMPLIANCE_PUBLIC_URL", "").rstrip("/")
CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "")

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("LABCOMPLIANCE_HOSTS", default=[])]
if PUBLIC_URL:
    _public = urlsplit(PUBLIC_URL)
    ALLOWED_HOSTS.append(_public.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{_public.scheme}://{_public.netloc}"]
    if _public.scheme == "https":
        # A proxy ends the encrypted connection and says so in this header.
        SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
        SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
        SECURE_SSL_HOST = _public.netloc
        SECURE_REDIRECT_EXEMPT = ["^healthz$"]
        SECURE_HSTS_SECONDS = 365 * 24 * 3600
        SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url_config(env.str("DATABASE_URL"))
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_FOLDER / "labcompliance.sqlite3"}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A deferred transaction fails at once when another writer got in first; an immediate one waits its turn.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-16000",
    }
DATABASES["default"].update(CONN_MAX_AGE=300, CONN_HEALTH_CHECKS=True)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "conformity.trail",
    "conformity.accounts",
    "conformity.pages",
    "conformity.jobs",
    "conformity.clients",
    "conformity.catalog",
    "conformity.contracts",
    "conformity.samples",
    "conformity.imports",
    "conformity.reports",
    "conformity.audits",
    "conformity.insights",
    "conformity.api",
    "conformity.pages.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "django_htmx",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "conformity.api.errors.JsonErrorsMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "conformity.trail.context.TrailMiddleware",
    "conformity.pages.middleware.GateMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "labcompliance.urls"
WSGI_APPLICATION = "labcompliance.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside this package; a checkout has them beside it.
        "DIRS": [PROJECT / "templates" if (PROJECT / "templates").is_dir() else PROJECT.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "conformity.pages.navigation.frame",
            ]
        },
    }
]
FORM_RENDERER = "conformity.pages.forms.Renderer"
# A grid of results or a table of limits has far more cells than the thousand that Django allows a form.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "accounts:sign-in"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "conformity.accounts.backends.PasswordBackend"]
_RULES = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_RULES}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {
        "NAME": f"{_RULES}.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["username", "name", "email"]},
    },
    {"NAME": f"{_RULES}.CommonPasswordValidator"},
    {"NAME": f"{_RULES}.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 24 * 3600
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = dt.timedelta(minutes=15)
AXES_DISABLE_ACCESS_LOG = True
# A whole laboratory shares one address, so locking by address, as axes.W006 advises, would lock everyone out.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]
OTP_TOTP_ISSUER = "LabCompliance"
# Wrong codes count towards the same lockout as wrong passwords.
OTP_TOTP_THROTTLE_FACTOR = 0
CSRF_FAILURE_VIEW = "conformity.pages.errors.stale_form"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "font-src": ["'self'"],
        "connect-src": ["'self'"],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}

API_CALLS_A_MINUTE = env.int("LABCOMPLIANCE_API_CALLS_A_MINUTE", 600)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "conformity.api.access.TokenAuthentication",
        "conformity.api.access.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["conformity.api.access.RolePermission"],
    "DEFAULT_THROTTLE_CLASSES": ["conformity.api.access.Throttle"],
    "DEFAULT_PARSER_CLASSES": ["conformity.api.parsing.ExactJsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "conformity.api.parsing.AlwaysJson",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "conformity.api.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "conformity.api.errors.answer",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "LabCompliance",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "AUTHENTICATION_WHITELIST": ["conformity.api.access.TokenAuthentication"],
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    # Lists of codes stay with their fields, where a reader looks for them.
    "POSTPROCESSING_HOOKS": [],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}

LANGUAGE_CODE = "en"
LANGUAGES = list(language.LANGUAGES.items())
LOCALE_PATHS = [language.COMPILED]
FORMAT_MODULE_PATH = "conformity.pages.formats"
TIME_ZONE = "UTC"

vars().update(env.email_url_config(env.str("EMAIL_URL", "") or "dummymail://"))
EMAIL_CONFIGURED = bool(env.str("EMAIL_URL", ""))
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("LABCOMPLIANCE_FROM_EMAIL", "labcompliance@localhost")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "loggers": {"axes": {"level": "ERROR"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
}
