import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { Content, type Route, type Routes } from "./request.js";

const FOLDER = new URL("../../../web/", import.meta.url);
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** A route for each file of the page, so that no request names a path. They are the same for everybody. */
export function pageFiles(): Routes {
  const routes = readdirSync(FOLDER).flatMap((name): [string, Route][] => {
    const type = TYPES[extname(name)];
    if (!type) return [];
    const answer = async (): Promise<Content> => new Content(type, await readFile(new URL(name, FOLDER)));
    return [[name === "index.html" ? "/" : `/${name}`, { method: "GET", isPublic: true, answer }]];
  });
  return Object.fromEntries(routes);
}
