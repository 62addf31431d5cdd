from django.dispatch import Signal

#: Sent with ``order``, ``deviation`` and ``by`` when an order's terms change after its testing began.
#: Receivers run inside the step, so the change and the new evaluations are kept together or not at all.
terms_changed = Signal()

#: Sent with ``client`` when samples not yet started may have gained or lost an agreement. No verdict may change on it.
coverage_changed = Signal()
