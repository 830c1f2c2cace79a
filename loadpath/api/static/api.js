// Calls the service. An answer that is a problem document becomes an Error with its detail and status.

const UNREACHABLE = "The service does not answer.";

function answer(status, text, read = (json) => (json ? JSON.parse(json) : null)) {
  if (status === 401) location.reload(); // which shows the sign-in form
  if (status >= 200 && status < 300) return read(text);
  let detail = status ? `The service answered with status ${status}.` : UNREACHABLE;
  try {
    detail = JSON.parse(text).detail ?? detail;
  } catch {
    // A proxy's own error page.
  }
  throw Object.assign(new Error(detail), { status });
}

export async function request(path, method = "GET", body = null, read = undefined) {
  const response = await fetch(path, { method, body }).catch(() => null);
  return answer(response?.status ?? 0, await response?.text(), read);
}

// The settings of a run or a project, as text.
export const settingsText = (path, method = "GET", text = null) => request(`${path}/settings`, method, text, String);
export const projectPath = (name) => `/v1/projects/${encodeURIComponent(name)}`;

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
    const page = await request(`${projectPath(project)}/runs?limit=500${cursor}`);
    runs.push(...page.items);
    cursor = page.next && `&cursor=${page.next}`;
  } while (cursor);
  return runs;
}

export const fileUrl = (run, name) => `/v1/runs/${run.id}/files/${encodeURIComponent(name)}`;
