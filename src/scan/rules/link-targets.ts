// Rules on the hosts and paths that links lead to.
import type { Message } from "../../mail/types.js";
import type { Mail, Rule } from "../engine/rule.js";
import { urls } from "./examples.js";
import { isConversation, nameOfSite, onlyIf } from "./facts.js";
import { isFormBuilder, isFreeHosting, isShortener, tldAbuseLevel } from "./known/sites.js";
import {
  everyHostOf,
  everyTargetOf,
  findingsIn,
  hasForeignLinks,
  hasLinks,
  hostsOf,
  isCounted,
  placed,
  type Target,
} from "./link-facts.js";
import { looksRandom } from "./text-shape.js";

const group = "links";
/** Among the links of a digest or a newsletter, an odd one says less. */
const MOST_HOSTS_OF_A_LURE = 5;
const FEWEST_HOSTS_OF_A_DIGEST = 15;

const STORED_FILE = /\.(?:png|jpe?g|gif|webp|pdf|csv|txt|log|json|mp[34]|gz|xz)(?:[?#]|$)/i;
const S3_HOST = /(?:^|\.)s3[.-](?:[\w-]+\.)*amazonaws\.com$/;
const CMS_INTERNAL_PATH =
  /\/(?:wp-(?:content|includes|admin)|\.well-known|components\/com_\w+|modules\/mod_\w+|cgi-sys)\//i;
const CMS_OWN_PAGE = /\/wp-admin\/(?:[a-z-]+\.php|$)|\.(?:docx?|xlsx?|pptx?|css|js)$/i;

function shareIn(message: Message): number {
  const hosts = hostsOf(message).length;
  return hosts >= FEWEST_HOSTS_OF_A_DIGEST ? 0.25 : hosts > MOST_HOSTS_OF_A_LURE || isConversation(message) ? 0.5 : 1;
}

/** `weigh` gives a link's share of the score. */
function onLinks(
  linksOf: (message: Message) => readonly Target[],
  weigh: (target: Target, mail: Mail) => number | boolean,
): Rule["check"] {
  return (mail) => {
    const { message } = mail;
    return findingsIn(linksOf(message), (target) => {
      const weight = Number(weigh(target, mail));
      return weight > 0 ? { evidence: placed(target, target.href), weight: weight * shareIn(message) } : undefined;
    });
  };
}

export const linkTargetRules: Rule[] = onlyIf(hasLinks, [
  {
    name: "URL_NUMERIC_IP",
    group,
    score: 2.6,
    description: "A link leads to an IP address instead of a host name.",
    check: onLinks(everyHostOf, ({ isAddress }) => isAddress),
    examples: urls(
      ["http://203.0.113.5/a", "http://[2001:db8::5]/"],
      ["http://192.168.1.1/", "http://127.0.0.1:3000/"],
    ),
  },
  {
    name: "URL_ODD_PORT",
    group,
    score: 1,
    description: "A link to another site uses an unusual port number.",
    onlyIf: hasForeignLinks,
    check: onLinks(everyHostOf, ({ href, isForeign }) => isForeign && /^\w+:\/\/[^/]{1,300}:\d+\//.test(href)),
    examples: urls(["http://host.example:8088/"], ["https://host.example:443/", "https://ci.example.net:8443/"]),
  },
  {
    name: "URL_SHORTENER",
    group,
    score: 1.4,
    description: "A link goes through a link shortener, which hides where it leads.",
    check: onLinks(
      everyHostOf,
      // Honest QR codes are shortened to keep them small, and honest mailings to count clicks.
      ({ host, path, hidden }) =>
        isShortener(host) &&
        (hidden?.source ?? "file") === "file" &&
        !host.endsWith(".app.goo.gl") &&
        path.length > 1 &&
        !path.startsWith("/maps"),
    ),
    examples: urls(["https://bit.ly/abc"], ["https://rabbit.ly/abc"]),
  },
  {
    name: "URL_FREE_HOSTING",
    group,
    score: 2.4,
    description:
      "A link leads to a page that anyone can put up for free: on a free web host, in cloud storage or at a form service.",
    check: onLinks(everyTargetOf, ({ host, path, isForeign }) => {
      if (isFreeHosting(host)) return isForeign && !STORED_FILE.test(path);
      if (S3_HOST.test(host)) return /\.html?(?:\?|$)|#/.test(path);
      const isForm =
        isFormBuilder(host) || (host === "docs.google.com" && /^\/(?:forms|drawings|presentation\/d\/e\/)/.test(path));
      return isForm || /\.blogspot\.[a-z.]+$/.test(host) ? 0.4 : 0;
    }),
    examples: urls(
      ["https://login-4.web.app/", "https://storage.googleapis.com/example/a.html"],
      ["https://storage.googleapis.com/example/report.pdf", "https://example.github.io/"],
    ),
  },
  {
    name: "URL_IPFS",
    group,
    score: 3.5,
    description: "A link leads to a page on IPFS, a file-sharing network from which phishing pages are hard to remove.",
    check: onLinks(everyTargetOf, ({ host, path }) => /^\/ipfs\/\w{40}/.test(path) || /^baf\w{40,}\./.test(host)),
    examples: urls([`https://gateway.example/ipfs/Qm${"a".repeat(44)}`], ["https://host.example/ipfs/guide"]),
  },
  {
    name: "URL_HACKED_CMS",
    group,
    score: 2.6,
    description:
      "A link leads to a page in a web site's internal folders, such as /wp-includes/, where intruders hide their pages.",
    onlyIf: hasForeignLinks,
    check: onLinks(everyTargetOf, ({ path, isForeign }) => {
      if (!isForeign || !CMS_INTERNAL_PATH.test(path)) return false;
      const [page = ""] = path.split("?", 1);
      return CMS_INTERNAL_PATH.test(page) && !STORED_FILE.test(page) && !CMS_OWN_PAGE.test(page);
    }),
    examples: urls(
      ["https://host.example/wp-includes/js/x/index.php"],
      ["https://host.example/wp-content/uploads/menu.pdf", "https://host.example/wp-admin/comment.php?c=4"],
    ),
  },
  {
    name: "URL_ABUSED_TLD",
    group,
    score: 2.2,
    description: "A link leads to a domain with an ending that spammers often use, such as .top or .icu.",
    onlyIf: hasForeignLinks,
    check: onLinks(everyHostOf, ({ host, isForeign }) => isForeign && tldAbuseLevel(host)),
    examples: urls(["https://host.icu/"], ["https://example.fr/"]),
  },
  {
    name: "URL_RANDOM_HOST",
    group,
    score: 1.5,
    description: "A link leads to a host whose name looks like random letters or digits.",
    onlyIf: hasForeignLinks,
    check: onLinks(everyHostOf, (target, mail) => {
      const { host, domain } = target;
      if (!target.isForeign || target.isAddress || host.includes("xn--") || host.endsWith(".cloudfront.net"))
        return false;
      if (looksRandom(nameOfSite(domain)) || /\d{6}/.test(nameOfSite(domain))) return true;
      return !isCounted(mail, target) && host.split(".").some(looksRandom) ? 0.6 : 0;
    }),
    examples: urls(["https://qzxkvw.example/"], ["https://a8f3k2m9x.list-manage.com/", "https://strengths.example/"]),
  },
  {
    name: "URL_OPEN_REDIRECT",
    group,
    score: 2,
    description: "A link seems to lead to Google or another search engine, but redirects to a different site.",
    check: onLinks(everyTargetOf, ({ host, domain, path, isForeign }) => {
      if (host.endsWith(".translate.goog") || host.endsWith(".cdn.ampproject.org")) return true;
      if (!isForeign || !/^(?:google|bing|baidu|googleadservices)\./.test(domain)) return false;
      // Such links are also what one gets by copying a search result.
      return /^\/(?:url\?|ck\/a\?|link\?)/.test(path) ? 0.6 : path.startsWith("/amp/");
    }),
    examples: urls(["https://www.google.com/amp/s/host.example"], ["https://www.google.com/maps/place/x"]),
  },
  {
    name: "URL_DOWNLOADS_PROGRAM",
    group,
    score: 1.5,
    description: "A link downloads a program from a site that is not the sender's.",
    onlyIf: hasForeignLinks,
    check: onLinks(
      everyTargetOf,
      ({ path, isForeign }) => isForeign && /\.(?:exe|scr|pif|vbs|hta|lnk|bat|msi)(?:\?|$)/i.test(path),
    ),
    examples: urls(["https://host.example/invoice.exe"], ["https://example.net/setup.exe"]),
  },
]);
