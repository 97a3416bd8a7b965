import { keepingLast } from "../../../util/memoize.js";
import { nameOfSite, setOf } from "../facts.js";

/** Providers that have a domain in many countries. */
const NAMES = setOf("gmail googlemail yahoo ymail hotmail outlook live aol gmx yandex protonmail tutanota rediffmail");

const SITES = setOf(`
  msn.com aim.com rocketmail.com icloud.com me.com proton.me pm.me tuta.io tutamail.com zoho.com zohomail.com
  mail.com email.com usa.com europe.com asia.com post.com consultant.com accountant.com financier.com lawyer.com dr.com
  diplomats.com engineer.com secretary.net myself.com writeme.com representative.com contractor.net workmail.com
  lycos.com excite.com netscape.net inbox.com hushmail.com juno.com mail2world.com onet.pl wp.pl o2.pl interia.pl
  web.de freenet.de t-online.de libero.it virgilio.it tiscali.it alice.it laposte.net orange.fr free.fr seznam.cz
  mail.ru bk.ru list.ru inbox.ru internet.ru rambler.ru ya.ru ukr.net i.ua inbox.lv abv.bg citromail.hu freemail.hu
  qq.com foxmail.com 163.com 126.com 139.com yeah.net sina.com sina.cn sohu.com aliyun.com tom.com 21cn.com
  naver.com daum.net hanmail.net bol.com.br uol.com.br terra.com.br ig.com.br sapo.pt webmail.co.za
  mailfence.com skiff.com tuta.com inbox.eu onet.eu op.pl centrum.cz email.cz post.cz azet.sk mail.ee mail.bg nate.com
  instructor.net techie.com cheerful.com iname.com execs.com socialworker.net insurer.com minister.com priest.com
  cash4u.com groupmail.com africamail.com yopmail.com vfemail.net mynet.com
`);

/** Whether anyone can have a mailbox at this registered domain. */
export const isFreemail = keepingLast(
  (site) => SITES.has(site) || NAMES.has(nameOfSite(site)) || /^mail2[a-z]+\.com$/.test(site),
);

/** Providers that send all their users' mail themselves, each with the names of its servers' domains. */
const SERVERS = new Map([
  ...["gmail", "googlemail"].map((name) => [name, setOf("google")] as const),
  ...["yahoo", "ymail", "aol"].map((name) => [name, setOf("yahoo aol yahoodns")] as const),
  ...["hotmail", "outlook", "live", "msn"].map((name) => [name, setOf("outlook hotmail msn")] as const),
  ...["icloud", "me"].map((name) => [name, setOf("apple icloud me")] as const),
]);

/** Whether `site` is such a provider, and `serverSite` none of its own. */
export function isOtherThanProvider(site: string, serverSite: string): boolean {
  return SERVERS.get(nameOfSite(site))?.has(nameOfSite(serverSite)) === false;
}
