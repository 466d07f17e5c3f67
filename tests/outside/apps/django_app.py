"""Django's own sign-in views, and Simple JWT. Arguments: port, folder, password, session engine."""

import sys

import django
from django.conf import settings
from django.core.management import call_command

port, folder, password, engine = sys.argv[1:]
FORM = '<form method="post">{% csrf_token %}{{ form }}<button>Go on</button></form>'
PAGES = {
    "registration/login.html": FORM,
    "registration/password_change_form.html": FORM,
    "registration/password_change_done.html": "Changed",
    "registration/logged_out.html": "Goodbye",
    "profile.html": """{{ user }}
        <form method="post" action="/accounts/logout/">{% csrf_token %}<button>Log out</button></form>""",
}
settings.configure(
    SECRET_KEY="a key for a test that guards nothing at all",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{folder}/db"}},
    SESSION_ENGINE=f"django.contrib.sessions.backends.{engine}",
    PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
    INSTALLED_APPS=[
        "django.contrib.auth",
        "django.contrib.contenttypes",
        "django.contrib.sessions",
        "rest_framework_simplejwt.token_blacklist",
    ],
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
    ],
    TEMPLATES=[
        {
            "BACKEND": "django.template.backends.django.DjangoTemplates",
            "OPTIONS": {
                "loaders": [("django.template.loaders.locmem.Loader", PAGES)],
                "context_processors": ["django.contrib.auth.context_processors.auth"],
            },
        }
    ],
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": ["rest_framework_simplejwt.authentication.JWTAuthentication"],
        "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
        "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    },
)
django.setup()


def routes():
    # These can be imported only once Django is set up.
    from django.contrib.auth.decorators import login_required
    from django.shortcuts import render
    from django.urls import include, path
    from rest_framework.decorators import api_view
    from rest_framework.response import Response
    from rest_framework_simplejwt import views

    @api_view(["POST"])
    def change_password(request):
        if not request.user.check_password(request.data["old"]):
            return Response(status=400)
        request.user.set_password(request.data["new"])
        request.user.save()
        return Response(status=204)

    return [
        path("accounts/", include("django.contrib.auth.urls")),
        path("accounts/profile/", login_required(lambda request: render(request, "profile.html"))),
        path("api/token/", views.token_obtain_pair),
        path("api/token/refresh/", views.token_refresh),
        path("api/token/blacklist/", views.token_blacklist),
        path("api/me/", api_view()(lambda request: Response({"name": request.user.username}))),
        path("api/password/", change_password),
    ]


urlpatterns = routes()
call_command("migrate", verbosity=0)
django.contrib.auth.get_user_model().objects.create_user("tester", password=password)
call_command("runserver", f"127.0.0.1:{port}", "--noreload")
