from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from conformity.accounts.permissions import Can, needs
from conformity.insights.home.checklist import checklist, next_line
from conformity.insights.home.notices import notices_for
from conformity.insights.home.queues import queues_of


@needs(Can.SIGN_IN)
def home(request: Any) -> HttpResponse:
    lines, queues = checklist(request.laboratory), queues_of(request.user, request.laboratory)
    context = {
        "checklist": lines,
        "done": sum(line.is_done for line in lines),
        "next_line": next_line(lines, request.user),
        "notices": notices_for(request.user),
        "queues": queues,
        "next_queue": next((queue for queue in queues if queue.action), None),
    }
    return render(request, "insights/home.html", context)
