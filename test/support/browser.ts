import { chromium } from 'playwright-core';
import { succeed } from './workspace.js';

/** Chromium from the PATH, or from the setting CHROMIUM. */
export function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? succeed('which', ['chromium'], '.').trim();
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath, args });
}
