from django.dispatch import Signal

#: Sent with ``by``, the first user, inside the step that sets the laboratory up.
laboratory_set_up = Signal()
