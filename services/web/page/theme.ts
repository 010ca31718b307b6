const THEME_KEY = "signalbox-theme";
const COLOURS = ["text", "faint", "rule", "card", "accent", "good", "bad", "warn", "second"] as const;

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

export type Palette = Record<(typeof COLOURS)[number], string>;

export function isDark(): boolean {
  return (localStorage.getItem(THEME_KEY) ?? (systemIsDark.matches ? "dark" : "light")) === "dark";
}

export function switchTheme(): void {
  localStorage.setItem(THEME_KEY, isDark() ? "light" : "dark");
  applyTheme();
}

export function followTheme(): void {
  systemIsDark.addEventListener("change", applyTheme);
  applyTheme();
}

/** The style sheet's colours, for charts, which draw on a canvas. */
export function palette(): Palette {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()])) as Palette;
}

function applyTheme(): void {
  document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  dispatchEvent(new Event("themechange"));
}
