// A mailbox holds its other folders, so naming it as ham must not teach the junk in them.
import { basename, dirname, resolve } from "node:path";

/** As mail programs name them. Maildir++ joins names with dots, and writes letters outside ASCII as "&…-". */
const JUNK_NAME =
  /(?:^|\.)(?:junk|spam|trash|bin$|deleted|papierkorb|gel(?:ö|&APY-)scht|corbeille|courrier ind|papelera|correo no deseado|cestino|lixeira|prullenbak|ongewenst)/i;
const SINGLE_MESSAGE = /\.(?:eml|txt|msg)$/i;

/** Gives the folder or mbox of junk or trash that a file lies in, unless the user named that or something inside it. */
export function junkFolderFinder(paths: readonly string[]): (file: string) => string | undefined {
  const named = new Set(paths.map((path) => resolve(path)));
  return (file) => {
    if (named.has(resolve(file))) return undefined;
    for (let path = file.replace(/#\d+$/, ""); !named.has(resolve(path)); path = dirname(path)) {
      if (path === dirname(path)) break;
      const isMessage = SINGLE_MESSAGE.test(path) || /^(?:cur|new)$/.test(basename(dirname(path)));
      if (!isMessage && JUNK_NAME.test(basename(path))) return path;
    }
    return undefined;
  };
}
