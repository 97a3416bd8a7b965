import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { createMaps } from "../../../dist/scan/maps/maps.js";
import { folderWith, startFilter, until } from "../../support/filter.js";

/** Maps as the running filter has them, which gets mail all the time, and looks for changes ten times a second. */
export function mapsIn(files = {}, { folder = folderWith(files), services, ...config } = {}) {
  const warnings = [];
  const defaults = { map_watch_interval: 0.1, map_timeout: 20, map_max_size: 2 ** 26 };
  const maps = createMaps(
    { ...defaults, configDir: folder, state_dir: `${folder}/state`, ...config },
    { log: { info() {}, warn: (text) => warnings.push(text) }, offline: false, isFilter: true, ...services },
  );
  const mailComing = setInterval(maps.refreshFiles, 20);
  onTestFinished(() => {
    clearInterval(mailComing);
    maps.close();
  });
  return { maps, folder, warnings, warned: (text) => until(() => warnings.find((line) => line.includes(text))) };
}

/** A web server on loopback. `answer` can be replaced while it runs. */
export async function startWebServer(answer) {
  const site = { answer, requests: [] };
  const server = createServer((request, response) => {
    site.requests.push(request.headers);
    site.answer(response, request);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(site, { host: `127.0.0.1:${server.address().port}` });
}

/** The real filter. `judge` sends a message and adds its log record, with the symbols by name. */
export async function startJudge({ config = "", ...options }) {
  const filter = await startFilter({ ...options, config: `logging { json = true; }\n${config}` });
  async function judge(message, delivery) {
    const result = await filter.send(message, delivery);
    const record = JSON.parse(await filter.logged(`"${result.id}"`));
    const symbols = Object.fromEntries((record.symbols ?? []).map((symbol) => [symbol.name, symbol]));
    return { ...result, record, symbols };
  }
  return { ...filter, judge };
}
