// The page that shows this report in a frame, if there is one. docs/reports.md describes the messages.

const host = {
  isPresent: false,
  refusal: "",
  project: "",
  revision: "",

  // A sandboxed report has no origin to compare, so it knows its host by the window, and answers to that origin alone.
  listen(handlers) {
    if (parent === window) return;
    addEventListener("message", ({ source, origin, data }) => {
      if (source !== parent) return;
      if (data?.type === "loadpath:host") {
        Object.assign(this, { isPresent: true, origin, project: String(data.project ?? ""), revision: String(data.revision ?? "") });
        if (data.hash) handlers.follow(String(data.hash));
        drawChanges();
      } else if (data?.type === "loadpath:refused") {
        this.refusal = String(data.message);
        drawChanges();
        showTab("changes");
      } else if (data?.type === "loadpath:print") handlers.print();
    });
    draft.addEventListener("change", () => this.send("edit", this.edits()));
    parent.postMessage({ type: "loadpath:ready" }, "*");
  },

  edits: () => ({ settings: draft.toml, edits: draft.edits.map(({ label }) => label) }),

  runAgain() {
    this.refusal = "";
    this.send("rerun", this.edits());
  },

  send(type, content) {
    if (this.isPresent) parent.postMessage({ type: `loadpath:${type}`, ...content }, this.origin === "null" ? "*" : this.origin);
  },
};
