const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Control characters would drive a terminal, and are not allowed in XML. Line breaks stay. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ');

/** Text as it must be written in HTML or SVG. */
export const escapeHtml = (text: string): string => printable(text).replace(/[&<>"']/g, (mark) => ENTITIES[mark]);

/** The same, with its line breaks kept. */
export const escapeLines = (text: string): string => escapeHtml(text).replaceAll('\n', '<br>');

/** JSON that cannot close the script element that holds it. */
export const scriptJson = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');
