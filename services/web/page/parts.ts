import { html, type TemplateResult } from "./vendor/lit-html.js";

export function card(area: string, title: unknown, aside: unknown, content: unknown): TemplateResult {
  return html`<section class="card ${area}">
    <header>
      <h2>${title}</h2>
      ${aside}
    </header>
    ${content}
  </section>`;
}

export function figure(label: string, value: string, tone = ""): TemplateResult {
  return html`<div>
    <dt>${label}</dt>
    <dd class=${tone}>${value}</dd>
  </div>`;
}

export function table(name: string, headings: readonly string[], rows: readonly TemplateResult[]): TemplateResult {
  return html`<table aria-label=${name}>
    <thead>
      <tr>
        ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

export function nothingYet(pipeline: string): TemplateResult {
  return html`<section class="card message">
    <h2>No ${pipeline} signals yet</h2>
    <p>They appear here as soon as events arrive. To try it with simulated ones:</p>
    <code>signalbox feed ${pipeline} simulated --follow --url ${new URL(".", location.href).href.slice(0, -1)}</code>
  </section>`;
}
