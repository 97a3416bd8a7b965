import { keepingLast } from "../../../util/memoize.js";
import { nameOfSite, setOf } from "../facts.js";
import { NOT_ASCII, plainLetters, skeletonOf } from "../text-shape.js";
import { isFreemail } from "./freemail.js";
import { tldAbuseLevel } from "./sites.js";

/**
 * Much-phished brands: the names that one goes by, then after a colon the other names under which it has domains.
 * A name with "?" is also a word or a person's name, or is often mentioned by others.
 */
const TABLE = `
  paypal: paypal-communication paypalobjects paypal-corp; venmo; zelle?: zellepay; stripe?; western_union: wu
  amazon? アマゾン prime_video: amazonses amazonaws aws amzn audible; ebay; alibaba aliexpress; etsy?; netflix; spotify
  apple? icloud itunes app_store?: me mac; google? gmail youtube?: googlemail googlegroups googleapis withgoogle
  microsoft? office_365 onedrive sharepoint outlook? hotmail: microsoftonline office live sharepointonline azure msn
  yahoo?: yahoogroups yahoo-inc yahooinc; facebook meta? instagram whatsapp: facebookmail fb metamail; linkedin: licdn
  docusign; adobe?: adobesign echosign; dropbox: dropboxmail hellosign; wetransfer: we; intuit quickbooks; cpanel
  norton? lifelock: nortonlifelock gendigital symantec; mcafee; geek_squad best_buy; godaddy: secureserver
  dhl: dpdhl deutschepost; fedex; ups?; usps; dpd; royal_mail; evri; canada_post: postescanada; auspost; postnl
  correios; correos?; chronopost; colissimo la_poste; ヤマト運輸: kuronekoyamato; 佐川急便: sagawa-exp; 日本郵便: japanpost
  chase? jpmorgan: jpmchase; wells_fargo: wf; bank_of_america: bofa ml; citibank citi?: citigroup; capital_one; usaa
  american_express amex: aexp; navy_federal; hsbc; barclays; natwest; lloyds: lloydsbank; santander?; scotiabank
  mastercard マスターカード; visa?; sparkasse; volksbank; postbank; commerzbank; deutsche_bank: db; bradesco; itau; banco_do_brasil: bb
  credit_agricole; societe_generale: socgen; bbva; rabobank; absa; rakuten 楽天: rakuten-card rakuten-bank rakuten-sec; mercari メルカリ; 三井住友: smbc vpass smtb
  三菱ufj mufg; えきねっと: eki-net; jcb; イオンカード aeon?; saison? セゾンカード: saisoncard; 国税庁: nta; etc利用照会: etc-meisai
  coinbase; binance; metamask; ledger?; trezor; trust_wallet; kraken?; blockchain?; opensea
  irs? internal_revenue_service; hmrc; fbi?; united_nations: un; imf?; world_bank; social_security_administration: ssa
  walmart; costco; home_depot; lowes; kohls; walgreens; cvs?; sams_club; ace_hardware; harbor_freight; marriott?; lidl
  xfinity comcast; verizon: verizonwireless; t_mobile: telekom; tractor_supply; omaha_steaks; state_farm; aaa?
  livelo; nubank; caixa?; serasa; receita_federal; detran; mercado_livre mercado_pago mercado_libre: mercadolivre; sicoob
  banco_inter; caixabank; banamex; bancolombia; agencia_tributaria; seur; ctt?; poste_italiane: poste; intesa_sanpaolo
  ameli? assurance_maladie; antai; mondial_relay; bnp_paribas; banque_postale: labanquepostale; caisse_d_epargne
  ing?; abn_amro; digid; belastingdienst; ziggo; kpn; bpost; itsme; dkb; comdirect; targobank; consorsbank; klarna
  ionos: 1und1; strato; ovh ovhcloud; swisspass; gls?; inpost; postnord; hermes?: myhermes; edeka; rewe; aldi?; kaufland
  adac; decathlon; leroy_merlin; carrefour; mediamarkt; rossmann?; temu; shein?; tesco; target?; kroger?; southwest_airlines
  disney_plus disney?: disneyplus; paramount?; hulu; siriusxm; peacock?; totalav; avast; bitdefender; roundcube; zimbra
  ripple?; tether?; uniswap; bitvavo; kucoin; bybit; exodus?; robinhood; schwab?; revolut; truist; usbank; mygov; dvla
  東京電力: tepco; 全日空 ana?; jal?; paypay; sbi証券: sbisec; 野村證券: nomura; みずほ: mizuhobank; ゆうちょ: japanpost; jaバンク: jabank
  エポスカード: eposcard; ビューカード: viewsnet; 任天堂 nintendo; sberbank сбербанк: sber; госуслуги: gosuslugi; 顺丰: sf-express
`;

/** What a name may hold beside the brand and still claim to be the brand itself. */
const SERVICE_WORDS = setOf(`
  support team service services security secure account accounts alert alerts notification notifications notice billing
  customer customers care center centre help desk helpdesk online bank banking mail email e webmail admin administrator
  administration it server system portal postmaster department dept office official inc ltd llc corp com net org co uk
  jp de us the no reply noreply info update updates verification id pay payment payments wallet card cards store prime
  express delivery shipping shipment tracking parcel package order orders reward rewards gift winner survey member
  membership promo promotion lottery award drive docs document documents share sign cloud storage business ads live
  manager management message messages voicemail fax hr payroll kundenservice sicherheit client clients soporte suporte
  banco cliente clientes atendimento aviso pontos klantenservice kundendienst konto paket lieferung livraison colis
  servicio servizio seguridad securite fr nl br es ca au ag sa gmbh plus premium antivirus protection renewal offer
  offers deals bonus giveaway confirmation unlocked partner subscription foundation labs network teams 365
`);

/** People sign with these alone, so they name the brand only in capitals or beside such a word. */
const GIVEN_NAMES = setOf("ana chase jal ing");

export interface Brand {
  readonly name: string;
  /** The names of its domains, without their endings. */
  readonly owns: ReadonlySet<string>;
  /** Whether the name can hardly mean anything else. */
  readonly isDistinctive: boolean;
}

const joined = (name: string): string => name.replace(/[_?]/g, "");

const BRANDS: Brand[] = TABLE.trim()
  .split(/[;\n]/)
  .flatMap((entry) => {
    const [names = "", domains = ""] = entry.split(":");
    const written = [...setOf(names)];
    const hyphenated = written.map((name) => joined(name.replaceAll("_", "-")));
    const owns = setOf([...written.map(joined), ...hyphenated, domains].join(" "));
    return written.map((name) => ({ name: joined(name), owns, isDistinctive: !name.endsWith("?") }));
  });
const BY_SKELETON = new Map(BRANDS.map((brand) => [skeletonOf(brand.name), brand]));
const BEGINNINGS = new Set(
  [...BY_SKELETON.keys()].flatMap((name) => [...name].map((_, end) => name.slice(0, end + 1))),
);
const WRITTEN_WITHOUT_SPACES = BRANDS.filter(({ name }) => NOT_ASCII.test(name));
/** Shorter names occur inside other words. */
const LONG_NAMED = BRANDS.filter(({ name, isDistinctive }) => isDistinctive && name.length >= 6);
/** What phishers add to a brand's name. */
const BAIT = /secur|verif|log[io]n|signin|account|support|service|help|update|alert|billing|refund|confirm|track|\d/;
const OWNED = new Set(BRANDS.flatMap(({ owns }) => [...owns]));
const LONGEST_NAME_IN_WORDS = 3;
const MAX_WORDS_READ = 12;

export function isOwnedBy({ owns }: Brand, site: string): boolean {
  return (owns.has(nameOfSite(site)) && tldAbuseLevel(site) < 1) || /\.gov(?:\.[a-z]{2})?$/.test(site);
}

export const isBrandSite = keepingLast((site) => OWNED.has(nameOfSite(site)) && tldAbuseLevel(site) < 1);

export function brandLookingLike(word: string): Brand | undefined {
  return BY_SKELETON.get(skeletonOf(word));
}

export const plainWordsOf = keepingLast((text): readonly string[] => {
  const words = plainLetters(text.replace(/['’®™]|[ ._*-](?<=\b[a-z].)(?=[a-z]\b)/gi, "")).match(/[\p{L}\p{N}]+/gu);
  return words?.slice(0, MAX_WORDS_READ) ?? [];
});

export function isServiceWord(word: string): boolean {
  return SERVICE_WORDS.has(word) || /^\d+$/.test(word);
}

interface BrandClaim {
  readonly brand: Brand;
  /** Whether the text holds nothing but the brand and words such as "Support". */
  readonly isOutright: boolean;
}

/** The brand that a display name or a host name speaks in the name of. */
export function brandClaimedBy(text: string): BrandClaim | undefined {
  const words = plainWordsOf(text);
  const skeletons = skeletonOf(words.join(" ")).split(" ");
  for (let start = 0; start < words.length; start++) {
    let name = "";
    const names: string[] = [];
    while (names.length < LONGEST_NAME_IN_WORDS && start + names.length < words.length) {
      name += skeletons[start + names.length] ?? "";
      if (!BEGINNINGS.has(name)) break;
      names.push(name);
    }
    for (let end = start + names.length; end > start; end--) {
      const brand = BY_SKELETON.get(names[end - start - 1] as string);
      if (!brand) continue;
      const others = words.toSpliced(start, end - start);
      if (others.length === 0 && GIVEN_NAMES.has(brand.name) && text !== text.toUpperCase()) continue;
      const isOutright = others.every((word) => isServiceWord(word) || brand.owns.has(word));
      if (isOutright || brand.isDistinctive) return { brand, isOutright };
    }
  }
  if (!NOT_ASCII.test(text)) return undefined;
  const squeezed = text.normalize("NFKC").toLowerCase().replace(/\s/g, "");
  const brand = WRITTEN_WITHOUT_SPACES.find(({ name }) => squeezed.includes(name));
  return brand && { brand, isOutright: false };
}

/** A brand that the text mentions, if its name can mean nothing else. */
export function brandNamedIn(text: string): Brand | undefined {
  const brand = brandClaimedBy(text)?.brand;
  return brand?.isDistinctive ? brand : undefined;
}

const unhyphenated = (site: string): string => nameOfSite(site).replaceAll("-", "");

/** Companies have more domains than any table knows, such as "acme-group" and "acmebooks". */
export function mayBelongTo({ name }: Brand, site: string): boolean {
  const domainName = unhyphenated(site);
  const isPlain = domainName.includes(name) && !BAIT.test(domainName.replace(name, ""));
  return isPlain && tldAbuseLevel(site) < 0.5 && !isFreemail(site);
}

/** The brand whose name a domain runs together with a phisher's word, as in "myacmesupport". */
export function brandBaitedIn(site: string): Brand | undefined {
  const domainName = unhyphenated(site);
  return BAIT.test(domainName) ? LONG_NAMED.find(({ name }) => domainName.includes(name)) : undefined;
}
