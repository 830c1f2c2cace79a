// Shows the view that the address names.
import { request } from "./api.js";
import { element, link, warning } from "./dom.js";
import { overviewView } from "./overview.js";
import { projectView } from "./project.js";
import { runView } from "./run.js";
import { uploadView } from "./upload.js";

const main = document.querySelector("main");
let leaving = new AbortController();

function open(view) {
  const [path, query] = location.hash.slice("#/".length).split("?");
  const [section, name] = path.split("/").map(decodeURIComponent);
  const parameters = new URLSearchParams(query);
  if (section === "runs") return name ? runView(view, name, query) : overviewView(view);
  if (section === "projects") return projectView(view, name, parameters);
  return uploadView(view, parameters);
}

async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const show = (content) => {
    if (signal.aborted) return;
    main.replaceChildren(content);
    const heading = main.querySelector("h1");
    document.title = `${heading.textContent} · Loadpath`;
    heading.tabIndex = -1;
    heading.focus(); // so that a screen reader starts on the new view
  };
  try {
    await open({ show, signal });
  } catch (error) {
    const back = element("p", {}, link("#/runs", "Back to projects and runs"));
    show(element("div", { class: "stack narrow" }, element("h1", {}, "This cannot be shown"), warning(error.message), back));
  }
}

document.querySelector("#sign-out")?.addEventListener("click", async () => {
  await request("/session", "DELETE");
  location.reload();
});
addEventListener("hashchange", route);
route();
