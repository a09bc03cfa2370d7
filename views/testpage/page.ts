// The forms of the default test page.

import { type SendRequest, send } from "./send";

function setUpSender(form: HTMLFormElement): void {
  const field = (name: string): HTMLInputElement => form.elements.namedItem(name) as HTMLInputElement;
  const detailField = field("detail");
  detailField.addEventListener("input", () => detailField.setCustomValidity(""));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    let detail: unknown;
    try {
      detail = detailField.value.trim() === "" ? undefined : JSON.parse(detailField.value);
    } catch {
      detailField.setCustomValidity('Write JSON, such as {"total": 120} or "text".');
      detailField.reportValidity();
      return;
    }
    send({ kind: field("kind").value as SendRequest["kind"], name: field("identifier").value, detail });
  });
}

function setUpSignup(form: HTMLFormElement): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    (form.querySelector("output") as HTMLOutputElement).value = "Submitted. Nothing was sent.";
  });
}

setUpSender(document.getElementById("sender") as HTMLFormElement);
setUpSignup(document.getElementById("signup") as HTMLFormElement);
