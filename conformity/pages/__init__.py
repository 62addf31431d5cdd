"""What all pages share: the frame, the admin site, template tags and answers to refusals."""
