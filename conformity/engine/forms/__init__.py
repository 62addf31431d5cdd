"""The forms in which evaluations are stored. A released form never changes, nor is a stored record rewritten."""

from conformity.engine.forms.form_1 import FORM_1
from conformity.engine.forms.form_2 import FORM_2

#: New evaluations take the last.
FORMS = {form.number: form for form in (FORM_1, FORM_2)}
