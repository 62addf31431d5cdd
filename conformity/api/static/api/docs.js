"use strict";

{
  const reference = document.getElementById("reference");
  SwaggerUIBundle({
    url: reference.dataset.schema,
    domNode: reference,
    // The default would send the document's address to a validator on the internet.
    validatorUrl: null,
    defaultModelsExpandDepth: -1,
    syntaxHighlight: false,
    requestInterceptor(request) {
      request.headers["X-CSRFToken"] = LabCompliance.csrfToken();
      return request;
    },
  });
}
