import datetime as dt

from django.utils.translation import gettext_lazy as _

from conformity.contracts.services import expire_agreements
from conformity.jobs.kinds import kind
from conformity.jobs.runs import Run


@kind("contracts.expire", _("Expiry of agreements"), every=dt.timedelta(days=1))
def expire(run: Run) -> None:
    expire_agreements()
