
/** @type {(inside: Element) => Object<string, ?string>} */
const texts = (inside) => JSON.parse(inside.closest("dd").querySelector("script").textContent);

/** @type {(text: string) => Promise<void>} */
async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A page from a plain http server has only the older way.
  const fill = (event) => (event.clipboardData.setData("text/plain", text), event.preventDefault());
  addEventListener("copy", fill, { once: true });
  if (!document.execCommand("copy")) throw new Error("the browser refused");
}

for (const button of document.querySelectorAll("dd > button")) {
  button.onclick = async () => {
    const language = document.getElementById("language").value, text = texts(button)[language];
    button.textContent = text
      ? await copy(text).then(() => "Copied", () => "Refused")
      : `Not in ${language}`;
    setTimeout(() => (button.textContent = "Copy"), 2000);
  };
}

for (const fold of document.querySelectorAll("dd details")) {
  const unfold = () => {
    const { math, Mathematica } = texts(fold);
    if (math) fold.insertAdjacentHTML("beforeend", math);
    else fold.appendChild(document.createElement("pre")).textContent = Mathematica;
  };
  fold.addEventListener("toggle", unfold, { once: true });
}
