// Show only the options that the chosen kind of rule takes.
document.addEventListener("DOMContentLoaded", () => {
  const kind = document.querySelector("select[data-fields]");
  if (!kind) return;
  const fields = JSON.parse(kind.dataset.fields);
  const update = () => {
    for (const name of new Set(Object.values(fields).flat())) {
      const input = kind.form.elements[name];
      input.disabled = input.closest(".form-row").hidden = !fields[kind.value].includes(name);
    }
  };
  kind.addEventListener("change", update);
  update();
});
