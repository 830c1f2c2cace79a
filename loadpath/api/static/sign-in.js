// Trades an API key for a cookie.
const form = document.querySelector("form");

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const headers = { Authorization: `Bearer ${encodeURIComponent(form.elements.key.value.trim())}` };
  const response = await fetch("/session", { method: "POST", headers }).catch(() => null);
  if (response?.ok) return location.reload();
  const refused = response?.status === 401;
  form.querySelector(".alert").textContent = refused ? "This key is unknown or revoked." : "The service does not answer.";
});
