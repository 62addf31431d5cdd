from django.urls import include, path
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ViewSetMixin

from conformity.api import openapi, views
from conformity.api.resource import Index
from conformity.api.resources.agreements import Agreements
from conformity.api.resources.clients import Clients
from conformity.api.resources.evaluate import Evaluator
from conformity.api.resources.evaluations import Evaluations
from conformity.api.resources.jobs import Jobs
from conformity.api.resources.orders import Orders
from conformity.api.resources.reports import Reports
from conformity.api.resources.results import Results
from conformity.api.resources.rules import Rules
from conformity.api.resources.samples import Samples
from conformity.api.resources.specifications import Specifications

RESOURCES: dict[str, type[ViewSetMixin]] = {
    "clients": Clients,
    "specifications": Specifications,
    "rules": Rules,
    "agreements": Agreements,
    "orders": Orders,
    "samples": Samples,
    "results": Results,
    "evaluations": Evaluations,
    "jobs": Jobs,
    "reports": Reports,
    "evaluate": Evaluator,
}
router = SimpleRouter(use_regex_path=False)
for name, resource in RESOURCES.items():
    router.register(name, resource, name)

app_name = "api"
urlpatterns = [
    path("api/v1/", Index.as_view({"get": "list"}, names=[*RESOURCES, "schema"]), name="index"),
    path("api/v1/schema/", openapi.schema, name="schema"),
    path("api/v1/", include(router.urls)),
    # Pages for people stay outside /api/, where every answer is JSON.
    path("api-docs/", views.docs, name="docs"),
    path("account/tokens/", views.tokens, name="tokens"),
    path("account/tokens/<int:pk>/revoke/", views.revoke, name="revoke"),
]
