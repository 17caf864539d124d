import { escapeMarkup } from "../../shared/text.ts";

/** Text that is already HTML. Only `html` and `trusted` make one, so that users' text cannot become markup. */
export interface Markup {
  readonly source: string;
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

export function trusted(source: string): Markup {
  return { source };
}

function sourceOf(content: Content): string {
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return "source" in content ? content.source : content.map(sourceOf).join("");
  return escapeMarkup(String(content));
}

/** A template whose values are escaped, for use between tags and in quoted attributes. */
export function html(literals: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return trusted(literals.map((literal: string, index: number): string => literal + sourceOf(values[index])).join(""));
}

export function paragraphs(texts: readonly string[]): Markup[] {
  return texts.map((text: string): Markup => html`<p>${text}</p>`);
}
