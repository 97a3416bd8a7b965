// Known kinds of web site: abused top-level domains, shorteners, free hosting, click trackers and others.

import { parse } from "tldts";
import { isWithin } from "../../../mail/domains.js";
import { keepingLast, memoize } from "../../../util/memoize.js";
import { setOf } from "../facts.js";

const MUCH_ABUSED_TLDS = setOf(`
  tk ml ga cf gq top icu cyou sbs cfd bond buzz click rest monster quest beauty hair skin makeup mom lol boats autos
  motorcycles yachts homes loan win bid stream download racing review date faith party trade webcam cricket science
  accountant men gdn kim country pw su fun uno cam bar surf casa pics christmas lat xin wang ren zip mov
  baby rodeo sexy gives cheap
`);
const OFTEN_ABUSED_TLDS = setOf(`
  xyz shop store site online club website space live life world today work link best vip ink biz info cc ws asia press
  host guru ru cn us in pro help
`);
/** Sold like top-level domains, and as cheaply. */
const RESOLD_SUFFIX = /\.(?:(?:sa|za|ru|us|uk|de|eu|it|br|cn)\.com|co\.cc|(?:my|biz)\.id|in\.net)$/;
/** In wide honest use in their own countries, so they count for little. */
const SLIGHTLY_ABUSED_TLDS = setOf("ru cn us in info biz");

/** From 0 to 1: how heavily the host's top-level domain is abused. */
export const tldAbuseLevel = keepingLast((host): number => {
  const tld = host.slice(host.lastIndexOf(".") + 1);
  if (MUCH_ABUSED_TLDS.has(tld) || RESOLD_SUFFIX.test(host)) return 1;
  if (SLIGHTLY_ABUSED_TLDS.has(tld)) return 0.25;
  return OFTEN_ABUSED_TLDS.has(tld) ? 0.6 : 0;
});

const lastTwoLabels = keepingLast((host) => host.slice(host.lastIndexOf(".", host.lastIndexOf(".") - 1) + 1));

/** A test for whether a host is one of `domains` or under one. */
function under(domains: string): (host: string) => boolean {
  const byEnding = new Map<string, string[]>();
  for (const domain of setOf(domains)) memoize(byEnding, lastTwoLabels(domain), () => []).push(domain);
  return (host) => byEnding.get(lastTwoLabels(host))?.some((domain) => isWithin(host, domain)) ?? false;
}

export const isShortener = under(`
  bit.ly bitly.com j.mp tinyurl.com goo.gl t.co ow.ly is.gd v.gd cutt.ly cutt.us rb.gy rebrand.ly t.ly tiny.cc tiny.one
  shorturl.at s.id clck.ru u.to x.co bit.do adf.ly ouo.io shorte.st qrco.de qr.net linktr.ee urlz.fr lc.cx surl.li
  short.gy gg.gg han.gl vk.cc t.cn dwz.cn 2no.co snip.ly shorturl.ac soo.gd tr.im cli.gs reurl.cc ln.run page.link
  encurtador.com.br abre.ai bityl.co shorturl.gg goo.su tinu.be urlr.me t2m.io did.li x.gd shre.ink me-qr.com q-r.to
  qr-codes.io l.ead.me short.io 1url.cz u.nu shorter.me tny.im kutt.it lihi.cc
`);

/** Anyone can put up a page there in minutes, under a name that filters trust. */
export const isFreeHosting = under(`
  web.app firebaseapp.com appspot.com run.app cloudfunctions.net sites.google.com script.google.com pages.dev
  workers.dev r2.dev trycloudflare.com netlify.app vercel.app glitch.me repl.co replit.app replit.dev onrender.com
  surge.sh fleek.co weebly.com weeblysite.com wixsite.com square.site webflow.io godaddysites.com mystrikingly.com
  yolasite.com jimdofree.com jimdosite.com 000webhostapp.com webnode.page site123.me webs.com ucoz.ru narod.ru
  telegra.ph framer.app framer.website gamma.site codesandbox.io csb.app ngrok.io ngrok-free.app duckdns.org ddns.net
  hopto.org zapto.org sytes.net dynv6.net serveo.net mybluehost.me myftp.org chickenkiller.com ondigitalocean.app
  storage.googleapis.com firebasestorage.googleapis.com storage.cloud.google.com web.core.windows.net
  blob.core.windows.net digitaloceanspaces.com linodeobjects.com backblazeb2.com wasabisys.com appdomain.cloud
  storage.yandexcloud.net contabostorage.com aliyuncs.com myqcloud.com azurewebsites.net azurestaticapps.net
  cloudapp.azure.com azurefd.net on.aws amplifyapp.com bc.googleusercontent.com host.secureserver.net cprapid.com
  plesk.page sslip.io nip.io dweb.link w3s.link ipfs.io on-fleek.app 4everland.app arweave.net mybluemix.net
  wixstudio.com wixstudio.io carrd.co hostingersite.com pantheonsite.io tw1.ru swtest.ru xsph.ru mooo.com dynu.net
  freeddns.org no-ip.org servehttp.com myvnc.com ydns.eu compute.amazonaws.com compute-1.amazonaws.com vps.ovh.net
  contaboserver.net linodeusercontent.com vultrusercontent.com hstgr.cloud bubbleapps.io lovable.app railway.app
`);

export const isFormBuilder = under(`
  forms.gle forms.office.com jotform.com typeform.com wufoo.com formstack.com 123formbuilder.com cognitoforms.com
  formsite.com emailmeform.com forms.yandex.ru forms.yandex.com tally.so form2pay.com formcrafts.com
`);

/** Mail services and gateways that send every link through their own host. */
export const isClickTracker = under(`
  list-manage.com mailchi.mp mandrillapp.com sendgrid.net mailgun.org mailgun.net awstrack.me pstmrk.it mjt.lu
  sparkpostmail.com rs6.net constantcontact.com createsend.com createsend1.com exct.net exacttarget.com pardot.com
  hubspotlinks.com hubspotemail.net klclick.com klclick1.com klaviyomail.com sendibt2.com sendibt3.com sendibm1.com
  brevo.com mlsend.com mailerlite.com convertkit-mail.com convertkit-mail2.com substack.com beehiiv.com aweber.com
  customeriomail.com intercom-clicks.com acemlna.com activehosted.com govdelivery.com icptrack.com getresponse.com
  emltrk.com e2ma.net eloqua.com en25.com doubleclick.net feedproxy.google.com feedburner.com lnkd.in
  kmail-lists.com klclick2.com klclick3.com cmail19.com cmail20.com ccsend.com mailgun.us sendibm3.com sendibm4.com
  sp1-brevo.net mlsend2.com hs-sites.com hubspot.com mktoweb.com rsys2.com lstrk.net listrak.com sailthru.com
  cleverreach.com crsend.com newsletter2go.com rapidmail.de inxmail.com emarsys.net dotdigital.com omnisend.com
  soundestlink.com shopifyemail.com buttondown.com kit-mail3.com flodesk.com mailpoet.com emailoctopus.com eocampaign1.com
  maillist-manage.com resend-links.com spgo.io attentivemail.com squarespace-mail.com actionnetwork.org
  safelinks.protection.outlook.com urldefense.com urldefense.proofpoint.com mimecast.com mimecastprotect.com
  linkprotect.cudasvc.com secure-web.cisco.com protection.sophos.com trendmicro.com
`);

export const isImageHost = under(`
  imgur.com ibb.co postimg.cc imgbox.com imageshack.com imageshack.us tinypic.com photobucket.com gyazo.com zupimages.net
  servimg.com pixhost.to iili.io upload.wikimedia.org encrypted-tbn0.gstatic.com
`);

export const isSocialSite = under(`
  twitter.com x.com facebook.com instagram.com linkedin.com youtube.com youtu.be tiktok.com pinterest.com github.com
  gitlab.com wikipedia.org zoom.us aka.ms w3.org
`);

/** Most names are of this kind, and need not be parsed. */
const PLAIN_DOMAIN = /^[a-z\d]+(?:[.-][a-z\d]+)*\.(?:com|net|org)$/;

/** Whether the name ends in a real top-level domain, or in ".example". */
export function isRealDomain(domain: string): boolean {
  if (domain.length < 64 && PLAIN_DOMAIN.test(domain)) return true;
  return domain.includes(".") && (domain.endsWith(".example") || parse(domain).isIcann === true);
}
