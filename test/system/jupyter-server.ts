import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { launchBrowser } from '../support/browser.js';
import { MAIN } from '../support/workspace.js';

/** Jupyter as `npm run notebook` opens it, and a page of a browser. `outside` gathers requests to any other host. */
export async function openInBrowser(folder, settings = {}, flags = []) {
  const home = join(folder, 'home');
  const env = { ...process.env, JUPYTER_DATA_DIR: home, JUPYTER_CONFIG_DIR: home, JUPYTER_RUNTIME_DIR: home };
  const server = spawn(process.execPath, [MAIN, 'kernel', 'open', '--no-browser', '--ip=127.0.0.1', ...flags], {
    cwd: folder,
    env: { ...env, ...settings },
  });
  const address: URL = await new Promise((resolve, reject) => {
    let log = '';
    server.on('exit', () => reject(new Error(log)));
    server.stderr.on('data', (text) => {
      const found = (log += text).match(/(http:\/\/127\S+token=\w+)\s/);
      if (found) resolve(new URL(found[1]));
    });
  });
  const browser = await launchBrowser().catch((error) => (server.kill(), Promise.reject(error)));
  const page = await browser.newPage();
  const outside = [];
  page.setDefaultTimeout(120_000);
  page.on('dialog', (dialog) => dialog.accept());
  await page.route(
    (url) => url.origin !== address.origin,
    (route) => (outside.push(route.request().url()), route.abort()),
  );
  return {
    page,
    outside,
    visit: (path) => page.goto(`${address.origin}/${path}${address.search}`),
    async close() {
      await browser.close();
      if (server.kill()) await once(server, 'exit');
    },
  };
}
