import { type Child, box, button, h } from "./dom";

interface Options {
  /** The label of the confirming button. */
  confirm?: string;
  /** Returning false keeps the dialog open. */
  accept?: () => boolean | Promise<boolean>;
  wide?: boolean;
}

/** Shows a modal dialog, and resolves with whether it was confirmed. */
export function dialog(
  title: string,
  content: Child[],
  { confirm = "OK", accept = () => true, wide = false }: Options = {},
): Promise<boolean> {
  return new Promise((resolve) => {
    const finish = async (): Promise<void> => {
      if (await accept()) element.close("confirmed");
    };
    const element: HTMLDialogElement = h(
      "dialog",
      { className: wide ? "wide" : "", ariaLabel: title },
      h("h2", {}, title),
      box("stack", ...content),
      h(
        "footer",
        {},
        button("Cancel", () => element.close()),
        button(confirm, finish, "primary"),
      ),
    );
    element.addEventListener("close", () => {
      element.remove();
      resolve(element.returnValue === "confirmed");
    });
    document.body.append(element);
    element.showModal();
  });
}
