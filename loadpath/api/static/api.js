// Calls the service. An answer that is a problem document becomes an Error with its detail and status.

const UNREACHABLE = "The service does not answer.";

function answer(status, text) {
  if (status === 401) location.reload(); // which shows the sign-in form
  if (status >= 200 && status < 300) return text ? JSON.parse(text) : null;
  let detail = status ? `The service answered with status ${status}.` : UNREACHABLE;
  try {
    detail = JSON.parse(text).detail ?? detail;
  } catch {
    // A proxy's own error page.
  }
  throw Object.assign(new Error(detail), { status });
}

export async function request(path, method = "GET") {
  const response = await fetch(path, { method }).catch(() => null);
  return answer(response?.status ?? 0, await response?.text());
}

// XMLHttpRequest, because fetch does not tell how far an upload is.
export async function upload(form, onProgress) {
  const sending = new XMLHttpRequest();
  sending.upload.onprogress = (event) => onProgress(event.loaded / event.total);
  sending.open("POST", "/v1/runs");
  await new Promise((resolve) => {
    sending.onloadend = resolve;
    sending.send(form);
  });
  return answer(sending.status, sending.responseText);
}

export async function revisionsOf(project) {
  const runs = [];
  let cursor = "";
  do {
    const page = await request(`/v1/projects/${encodeURIComponent(project)}/runs?limit=500${cursor}`);
    runs.push(...page.items);
    cursor = page.next && `&cursor=${page.next}`;
  } while (cursor);
  return runs;
}

export const fileUrl = (run, name) => `/v1/runs/${run.id}/files/${encodeURIComponent(name)}`;
