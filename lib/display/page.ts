import { escapeHtml } from './escape.js';

export function page({ title, body }: { title: string; body: string }): string {
  return `<!doctype html><meta charset="utf-8"><title>${escapeHtml(title)}</title>${body}`;
}
