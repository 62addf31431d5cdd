// The box in a table's heading ticks every row.
document.querySelectorAll("[data-tick-all]").forEach((all) => {
  all.addEventListener("change", () => {
    all.closest("table").querySelectorAll("tbody input[type=checkbox]").forEach((box) => (box.checked = all.checked));
  });
});

// Compares a file with the report's fingerprint. The file never leaves the reader's computer.
const comparison = document.querySelector("[data-fingerprint]");
if (comparison && window.crypto.subtle) {
  comparison.hidden = false;
  comparison.querySelector("input").addEventListener("change", async (event) => {
    const [file] = event.target.files;
    const digest = file ? new Uint8Array(await crypto.subtle.digest("SHA-256", await file.arrayBuffer())) : [];
    const same = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === comparison.dataset.fingerprint;
    comparison.querySelector("[data-same]").hidden = !same;
    comparison.querySelector("[data-other]").hidden = same || !file;
  });
}
