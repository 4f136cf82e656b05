// The one owner of the address. A filter or a link changes it here, at once, and the server only
// reads it. An answer that is late can then never bring back an older address.
(() => {
  if (window.boundbookOwnsTheAddress) {
    return;
  }
  window.boundbookOwnsTheAddress = true;

  // Streamlit would write the address of each page that arrives, also of one that we have left.
  const push = history.pushState.bind(history);
  history.pushState = history.replaceState = () => {};

  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const askForThePage = () => dispatchEvent(new PopStateEvent("popstate"));

  function record(url) {
    if (url.pathname + url.search !== location.pathname + location.search) {
      push({}, "", url.pathname + url.search);
    }
  }

  // Filters

  function write(field) {
    const url = new URL(location);
    const { key, resets } = field.dataset;
    const values = field.matches("details")
      ? all(":checked", field).map((box) => box.value)
      : [field.value];
    for (const name of [...url.searchParams.keys()]) {
      if (name === key || name.endsWith("_page") || resets.split(" ").includes(name)) {
        url.searchParams.delete(name);
      }
    }
    values.filter(Boolean).forEach((value) => url.searchParams.append(key, value));
    delete field.dataset.edited;
    record(url);
  }

  function writeEdited() {
    const edited = all("[data-key][data-edited]");
    edited.forEach(write);
    return edited.length > 0;
  }

  function read(field, query) {
    const values = query.getAll(field.dataset.key).filter(Boolean);
    const value = values.at(-1) ?? "";
    if (field.matches("details")) {
      all("input", field).forEach((box) => (box.checked = values.includes(box.value)));
      const summary = field.querySelector("summary");
      const text = values.join(", ") || field.dataset.placeholder;
      if (summary.textContent !== text) {
        summary.textContent = summary.title = text;
      }
    } else if (field.matches("select")) {
      const index = Math.max(0, [...field.options].findIndex((option) => option.value === value));
      if (field.selectedIndex !== index) {
        field.selectedIndex = index;
      }
      field.title = field.value;
    } else if (field.value !== value) {
      field.value = value;
    }
  }

  // Pressing a link ends the typing, but a new page now would take the link from under the click.
  let isPressingALink = false;
  addEventListener("pointerdown", (event) => {
    isPressingALink = Boolean(event.target.closest("a"));
    all("details[data-key][open]").forEach((list) => (list.open = list.contains(event.target)));
  }, true);
  for (const type of ["pointerup", "pointercancel"]) {
    addEventListener(type, () => {
      if (isPressingALink) {
        isPressingALink = false;
        setTimeout(() => writeEdited() && askForThePage());
      }
    }, true);
  }
  for (const type of ["input", "change", "focusout"]) {
    addEventListener(type, (event) => {
      const field = event.target.closest?.("[data-key]");
      if (field && type !== "focusout") {
        field.dataset.edited = "";
      }
      if (field && type !== "input" && !isPressingALink && writeEdited()) {
        askForThePage();
      }
    }, true);
  }

  // Links

  function destination(target) {
    const link = target.closest("a[href]:not([download])");
    const href = link?.href ?? target.__data__?.href; // the latter is of a mark in a figure
    const url = href && new URL(href, location);
    if (!url || url.origin !== location.origin) {
      return null;
    }
    writeEdited();
    if (link?.dataset.changes !== undefined) {
      // The link was made for an address that may have moved on since.
      url.search = location.search;
      for (const [key, value] of new URLSearchParams(link.dataset.changes)) {
        value ? url.searchParams.set(key, value) : url.searchParams.delete(key);
      }
    }
    return url;
  }

  addEventListener("click", (event) => {
    const isPlain = !(event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
    const url = isPlain && destination(event.target);
    if (!url) {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
    const staysInPlace = event.target.closest("[data-changes]");
    record(url);
    askForThePage();
    if (url.hash) {
      document.querySelector(`.st-key-${url.hash.slice(1)}`)?.scrollIntoView();
    } else if (!staysInPlace) {
      document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
    }
  }, true);

  // Keeping the page true to the address

  function essence(address) {
    const url = new URL(address, location);
    url.searchParams.sort();
    const query = [...url.searchParams].filter(([, value]) => value);
    return JSON.stringify([url.pathname.replace(/\/(overview)?$/, ""), query]);
  }

  const madeFor = () => essence(document.querySelector("[data-made-for]")?.dataset.madeFor ?? "-");
  const isBehind = () => madeFor() !== essence(location);

  function showTheAddress() {
    const query = new URLSearchParams(location.search);
    all("[data-key]:not([data-edited])").forEach((field) => read(field, query));
    document.body.setAttribute("aria-busy", isBehind());
  }

  new MutationObserver(showTheAddress).observe(document.body, { childList: true, subtree: true });
  addEventListener("popstate", showTheAddress);
  showTheAddress();

  // A request is lost if the connection is down. Ask once more when the server has nothing to do.
  let lastSeen, askedAgain;
  setInterval(() => {
    const isIdle = document.querySelector(
      "[data-test-script-state=notRunning][data-test-connection-state=CONNECTED]",
    );
    const state = isIdle && isBehind() ? madeFor() + essence(location) : null;
    if (state && state === lastSeen && state !== askedAgain) {
      askedAgain = state;
      askForThePage();
    }
    lastSeen = state;
  }, 1500);
})();
