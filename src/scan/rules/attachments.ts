import { attachedTo } from "../../mail/attached/files.js";
import type { Message } from "../../mail/types.js";
import type { Example, Hit, Mail, Rule } from "../engine/rule.js";
import { type Entry, type File, type FileName, filesOf, isWindowsProgram } from "./attachment-facts.js";
import { isBelieved } from "./conversation.js";
import { files } from "./examples.js";
import { authorOf, fieldOf, isThreaded, onlyIf, proseLength, setOf } from "./facts.js";
import { isFreemail } from "./known/freemail.js";
import { hiddenTargetsOf } from "./link-facts.js";
import { isIdentified } from "./sender-facts.js";

const group = "attachments";
/** How much of an attached page or document is searched. */
const MAX_CONTENT_READ = 1024 * 1024;
/** An archive of more files is a project or a backup, not a lure. */
const MOST_FILES_OF_A_LURE = 4;

const PROGRAMS = setOf(`
  exe scr pif com cpl msi msp hta lnk vbs vbe jse wsf wsh chm xll iqy slk scf gadget application appx msix
`);
/** Programmers and administrators send these in good faith. */
const SCRIPTS = setOf("js jar bat cmd ps1 reg url apk one");
/** Those of them that Windows runs at a double click. */
const CLICKABLE_SCRIPTS = setOf("js bat cmd");
const DOCUMENTS = setOf("pdf doc docx xls xlsx ppt pptx rtf txt jpg jpeg png gif mp3 mp4 wav");
const PAPERS = setOf("pdf xml csv p7m p7s xsig xlsx");
const DISK_IMAGES = setOf("iso img vhd vhdx udf daa");
const ODD_ARCHIVES = setOf("ace arj lzh lha cab z r00 r01 r09 r11 uue 001");
const ARCHIVES = setOf("zip rar 7z gz tar tgz bz2 xz");
const PAGES = setOf("htm html shtml xhtml xht mht mhtml svg");
const MACRO_DOCUMENTS = setOf("docm dotm xlsm xltm xlam pptm ppam ppsm");
const DIAGRAM_SITES = setOf("drawio.com diagrams.net draw.io");
const VBA_STREAM = Buffer.from("_VBA_PROJECT", "utf16le");
const PAPERWORK =
  /invoice|\binv[\W_\d]|payment|remittance|receipt|swift|purchase|order|\bp\.?o[\W_\d]|quot(?:e|ation)|rfq|\b(?:bl|awb)[\W_\d]|shipping|shipment|deliver|label|statement|fax|voice|scan|document|rechnung|bestellung|auftrag|angebot|zahlung|lieferschein|mahnung|fa[ck]tu+r|fattura|fatura|commande|devis|paiement|pedido|\bpago|pagamento|cotiza|comprobante|comprovante|or[cç]amento|ordine|bonifico|bestelling|offerte|zam[oó]wienie|objedn[aá]vk|sipari[sş]|сч[её]т|заказ|оплат|накладн|請求書|注文|見積|发票|订单|견적|발주/i;

const BILL =
  /^(?!fwd?:).{0,60}\b(?:invoice|order|payment|purchase|receipt|subscription|renewal|transaction)\b.{0,40}(?:\d{5}|confirm|paid|success|processed|received|complete)/i;

const hasFiles = ({ message }: Mail): boolean => filesOf(message).length > 0;

/** `weigh` gives a file's share of the score. */
function onFiles(weigh: (file: File, message: Message) => number | boolean): Rule["check"] {
  return ({ message }) =>
    filesOf(message).flatMap((file): Hit[] => {
      const weight = Number(weigh(file, message));
      return weight > 0 ? [{ evidence: placeOf(file), weight }] : [];
    });
}

const isExecutable = ({ extension }: FileName): boolean => PROGRAMS.has(extension) || SCRIPTS.has(extension);
const isPage = ({ extension, type }: File): boolean => PAGES.has(extension) || type === "text/html";
const isArchive = ({ extension }: FileName): boolean => ARCHIVES.has(extension) || ODD_ARCHIVES.has(extension);
const textOf = ({ attached }: File): string => attached.start(MAX_CONTENT_READ).toString("latin1");

function isDisguised(file: FileName): boolean {
  if (/[\u202d\u202e]/.test(file.name)) return true;
  const isDangerous = isExecutable(file) || DISK_IMAGES.has(file.extension) || PAGES.has(file.extension);
  return isDangerous && DOCUMENTS.has(file.decoy);
}

const isHarmful = (entry: Entry): boolean => entry.isProgram || isExecutable(entry) || DISK_IMAGES.has(entry.extension);
const isPaperwork = ({ name }: FileName): boolean => PAPERWORK.test(name);
const placeOf = ({ attached, name, type }: File): string => (name ? attached.place : type);

function archiveRisk(file: File): Hit | [] {
  const { entries, start } = file;
  const holds = (entry: FileName | undefined, weight: number): Hit | [] =>
    entry ? { evidence: `${entry.name} in ${placeOf(file)}`, weight } : [];
  // These formats name their first file near the start, which helps if they could not be listed.
  if (entries.length === 0 && /^(?:Rar!|MSCF|\x60\xea|.{7}\*\*ACE)/s.test(start)) {
    const isNamed = /\w\.(?:exe|scr|vbs|vbe|bat|cmd|lnk|hta|wsf|js)[^\w.]/i.test(start.slice(0, 200));
    return isNamed ? { evidence: placeOf(file) } : [];
  }
  // Documents and libraries are zip files too.
  if (start.startsWith("PK") && !isArchive(file) && file.extension !== "") return [];
  if (entries.length > MOST_FILES_OF_A_LURE)
    return holds(
      entries.find(({ extension }) => PROGRAMS.has(extension)),
      0.3,
    );
  if (entries.some(isHarmful)) return holds(entries.find(isHarmful), 1);
  return entries.length === 1
    ? holds(
        entries.find((entry) => isArchive(entry) || PAGES.has(entry.extension)),
        0.4,
      )
    : [];
}

const isFile = ({ name }: FileName): boolean => !name.endsWith("/");

/** A program, or an archive with a program and little else, or with nothing but scripts. */
function isLoneProgram(file: File): boolean {
  if (PROGRAMS.has(file.extension) && file.extension !== "com") return true;
  if (file.entries.length > MOST_FILES_OF_A_LURE || Array.isArray(archiveRisk(file))) return false;
  const held = file.entries.filter(isFile);
  return (
    held.some(({ isProgram, extension }) => isProgram || PROGRAMS.has(extension)) ||
    (held.length > 0 && held.every(({ extension }) => CLICKABLE_SCRIPTS.has(extension)))
  );
}

/** A drawing that is one big link. Diagrams may link to many sites, or to the help of the program that drew them. */
function isLinkedDrawing({ attached, extension, type }: File, message: Message): boolean {
  if (extension !== "svg" && type !== "image/svg+xml") return false;
  return hiddenTargetsOf(message).some(
    ({ hidden, kind, isForeign, domain }) =>
      hidden?.file === attached && kind === "anchor" && isForeign && !DIAGRAM_SITES.has(domain),
  );
}

const attached = (name: string, content: string): Example => ({ attachments: [{ name, content }] });

/** The record with which a zip file lists an entry. */
function zipped(name: string, flags = "\0"): string {
  return `PK\x01\x02\x14\0\x14\0${flags}${"\0".repeat(19)}${String.fromCharCode(name.length)}${"\0".repeat(17)}${name}`;
}

export const attachmentRules: Rule[] = onlyIf(hasFiles, [
  {
    name: "MIME_BAD_EXTENSION",
    group,
    score: 5,
    description: "An attachment is a program or a script, such as an .exe or .js file. A script scores half.",
    check: onFiles(({ extension, type, name }) => {
      // Attached messages and keys are often named after an address or a host.
      if (extension === "com" && (name.includes("@") || !type.startsWith("application/"))) return false;
      return PROGRAMS.has(extension) || (SCRIPTS.has(extension) ? 0.5 : 0);
    }),
    examples: files(["setup.exe", "photo.SCR. ", "run.js"], ["notes.txt", "exe", "kim@example.com"]),
  },
  {
    name: "MIME_DOUBLE_BAD_EXTENSION",
    group,
    score: 3.5,
    description: "An attached program, disk image or web page is named to look like a document, as in invoice.pdf.exe.",
    check: onFiles(
      (file) => isDisguised(file) || (file.entries.length <= MOST_FILES_OF_A_LURE && file.entries.some(isDisguised)),
    ),
    examples: files(["invoice.pdf.exe", "scan.pdf   .html", "photo\u202egpj.exe"], ["backup.tar.gz", "report.doc.pdf"]),
  },
  {
    name: "MIME_BAD_CONTENT",
    group,
    score: 5,
    description:
      "An attachment is not the kind of file that its name says. It scores most if it is really a Windows program.",
    check: onFiles((file) => {
      const { extension, start } = file;
      if (isWindowsProgram(file)) return DOCUMENTS.has(extension) || isArchive(file);
      const isArchived =
        /^(?:Rar!|7z\xbc\xaf)/.test(start) && extension !== "" && !/^(?:rar|7z|cbr|r?\d+)$/.test(extension);
      const isMarkup = extension === "pdf" && /^\s*<(?:!doctype html|html|script)/i.test(start);
      return isArchived || isMarkup ? 0.5 : 0;
    }),
    examples: {
      hits: [attached("scan.pdf", "MZ\x90\0\0"), attached("order.gz", "Rar!\x1a\x07")],
      misses: [attached("scan.pdf", "%PDF-1.7"), attached("codes.txt", "MZ Mozambique")],
    },
  },
  {
    name: "MIME_BAD_ARCHIVED",
    group,
    score: 4.8,
    description:
      "An attached archive holds a program, a script or a disk image. It scores less among many other files, or if all it holds is a web page or another archive.",
    check: ({ message }) => filesOf(message).flatMap(archiveRisk),
    examples: {
      hits: [attached("a.zip", zipped("scan.js")), attached("a.rar", "Rar!\x1a\x07\0scan.exe\0")],
      misses: [
        attached("a.zip", zipped("scan.pdf")),
        attached("a.zip", [..."abcde"].map((name) => zipped(`${name}.js`)).join("")),
      ],
    },
  },
  {
    name: "MIME_STRANGERS_PROGRAM",
    group,
    score: 2.2,
    description: "Someone you are not known to write to sent a program, by itself or in a small archive.",
    check: onFiles((file, message) => isLoneProgram(file) && !isBelieved(message)),
    examples: {
      hits: [attached("a.exe", ""), attached("a.zip", zipped("list.exe")), attached("a.zip", zipped("list.js"))],
      misses: [attached("a.zip", zipped("index.html") + zipped("menu.js")), attached("a.docx", zipped("a.exe"))],
    },
  },
  {
    name: "MIME_DRAWING_FOR_RCPT",
    group,
    score: 2.5,
    description:
      "An attached SVG picture links to another site, and a link in the message contains the recipient's address.",
    after: ["URL_HAS_RCPT"],
    check: (mail) =>
      mail.hasHit("URL_HAS_RCPT") &&
      filesOf(mail.message)
        .filter((file) => isLinkedDrawing(file, mail.message))
        .map(placeOf),
    examples: {
      hits: [attached("a.svg", '<svg><a href="https://host.example/?e=kim@example.org"><path/></a></svg>')],
      misses: [attached("a.svg", '<svg><a href="https://host.example/"><path/></a></svg>')],
    },
  },
  {
    name: "MIME_ENCRYPTED_ARCHIVE",
    group,
    score: 2,
    description: "An attached archive is locked with a password, so no scanner can look inside.",
    check: onFiles(({ entries }) => entries.some(({ isEncrypted }) => isEncrypted)),
    examples: { hits: [attached("a.zip", zipped("a.doc", "\x01"))], misses: [attached("a.zip", zipped("a.doc"))] },
  },
  {
    name: "MIME_ODD_CONTAINER",
    group,
    score: 3.5,
    description:
      "An attachment is a disk image or a rare kind of archive, such as .iso or .ace, which many virus scanners do not open.",
    check: onFiles(
      ({ extension, type }) =>
        (DISK_IMAGES.has(extension) || ODD_ARCHIVES.has(extension)) && !/^(?:image|text)\//.test(type),
    ),
    examples: files(["order.iso", "order.ace"], ["photos.zip"]),
  },
  {
    name: "MIME_ACTIVE_PAGE",
    group,
    score: 4.2,
    description:
      "A web page is attached as a file. It scores most if the page asks for a password, hides its code or redirects the reader.",
    check: onFiles((file, message) => {
      if (!isPage(file)) return false;
      const page = textOf(file);
      if (
        /type=["']?password|\b(?:atob|unescape|eval)\(|document\.write|location(?:\.href ?=|\.replace\(| ?=)|http-equiv=["']?refresh/i.test(
          page,
        )
      )
        return true;
      if (/<(?:form|script)\b/i.test(page) || isLinkedDrawing(file, message)) return 0.6;
      return file.extension === "svg" ? 0 : 0.2;
    }),
    examples: {
      hits: [attached("a.html", '<input type="password">'), attached("a.svg", "<svg><script>go()</script></svg>")],
      misses: [attached("logo.svg", "<svg><path/></svg>")],
    },
  },
  {
    name: "MIME_MACRO_DOCUMENT",
    group,
    score: 3.2,
    description: "An attached document contains macros, or can start other code when it is opened.",
    check: onFiles((file) => {
      const { extension, start, entries } = file;
      const { content } = file.attached;
      if (start.startsWith("\xd0\xcf\x11\xe0")) return content().includes(VBA_STREAM);
      if (start.startsWith("{\\rt")) return content().includes("\\objupdate");
      if (start.startsWith("%PDF")) return content().includes("/Launch") ? 0.6 : 0;
      const names = entries.length > MOST_FILES_OF_A_LURE ? [file] : [file, ...entries];
      return (
        names.some((one) => MACRO_DOCUMENTS.has(one.extension)) ||
        (extension !== "zip" && entries.some(({ name }) => name.endsWith("vbaProject.bin")))
      );
    }),
    examples: {
      hits: [attached("a.docm", ""), attached("a.docx", zipped("word/vbaProject.bin"))],
      misses: [attached("a.docx", zipped("word/document.xml"))],
    },
  },
  {
    name: "MIME_UNREAD",
    group,
    score: 0,
    description: "An attachment could not be fully checked, because it is damaged, locked or over a limit.",
    onlyIf: ({ message }) => attachedTo(message).unread.size > 0,
    check: ({ message }) => [...attachedTo(message).unread],
    examples: { hits: [attached("a.pdf", "%PDF-1.7 and no more")], misses: [attached("a.txt", "Hello")] },
  },
  {
    name: "FREEMAIL_BARE_BILL",
    group,
    score: 2,
    description:
      "A supposed bill or order confirmation comes from a free mail account, as one attachment with almost no text.",
    onlyIf: ({ message }) => message.attachments.length > 0,
    check: ({ message }) =>
      message.attachments.length === 1 &&
      isFreemail(authorOf(message).site) &&
      !isThreaded(message) &&
      proseLength(message) < 100 &&
      BILL.exec(fieldOf(message, "subject"))?.[0],
    examples: {
      hits: [{ headers: { From: "a@gmail.com", Subject: "Order 5512 confirmed" }, attachments: [{ name: "a.pdf" }] }],
      misses: [
        { headers: { From: "a@gmail.com", Subject: "Invoice for the cabin" }, attachments: [{ name: "a.pdf" }] },
      ],
    },
  },
  {
    name: "MIME_PAPERWORK_LURE",
    group,
    score: 1.9,
    description:
      "An attachment is named like an invoice, order or scan, but is an archive, a program, a web page or a document with macros.",
    check(mail) {
      const { message } = mail;
      // Electronic invoices come as a PDF and an XML file in a zip.
      const isUsual = ({ entries }: File): boolean =>
        entries.length > 0 &&
        entries.filter(isFile).every(({ extension, isEncrypted }) => !isEncrypted && PAPERS.has(extension)) &&
        isIdentified(mail);
      const unfit = filesOf(message).filter(
        (file) =>
          (isArchive(file) && !isUsual(file)) ||
          isExecutable(file) ||
          isPage(file) ||
          DISK_IMAGES.has(file.extension) ||
          MACRO_DOCUMENTS.has(file.extension),
      );
      return (
        unfit.length > 0 &&
        proseLength(message) < 1500 &&
        unfit
          .filter(
            (file) =>
              isPaperwork(file) ||
              (file.entries.length <= MOST_FILES_OF_A_LURE && file.entries.filter(isHarmful).some(isPaperwork)),
          )
          .map(placeOf)
      );
    },
    examples: files(["Invoice_4711.zip", "PO-4711.rar"], ["Invoice_4711.pdf", "photos.zip"]),
  },
]);
