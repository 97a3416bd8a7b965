// Reports as receivers write them, and the ways in which they are packed.
import { crc32, deflateRawSync } from "node:zlib";

export const DAY = 86_400;
const TODAY = Math.floor(Date.now() / 1000 / DAY) * DAY;

const signature = (domain, selector, result = "pass") => ({ domain, selector, result });
export const OWN = {
  ip: "192.0.2.1",
  count: 20,
  dkim: "pass",
  spf: "pass",
  envelope: "example.org",
  signatures: [signature("example.org", "s1")],
};
export const FORWARDER = { ...OWN, ip: "198.51.100.5", count: 1, spf: "fail", envelope: "srs.college.example" };
export const LIST = {
  ip: "198.51.100.6",
  count: 1,
  envelope: "lists.example",
  signatures: [signature("example.org", "s1", "fail")],
};
export const SHOP = {
  ip: "198.51.100.7",
  count: 6,
  envelope: "bounce.shop.example",
  signatures: [signature("shop.example", "k1")],
};
export const MENDED_SHOP = { ...SHOP, dkim: "pass", signatures: [signature("example.org", "k1")] };
export const FORGER = { ip: "203.0.113.9", count: 2 };

function rowXml({
  ip,
  count,
  dkim = "fail",
  spf = "fail",
  from = "example.org",
  envelope,
  signatures = [],
  reason = "",
}) {
  const signed = signatures.map(
    ({ domain, selector, result }) =>
      `<dkim><domain>${domain}</domain><selector>${selector}</selector><result>${result}</result></dkim>`,
  );
  return `<record>
  <row><source_ip>${ip}</source_ip><count>${count}</count>
    <policy_evaluated><disposition>none</disposition><dkim>${dkim}</dkim><spf>${spf}</spf>${reason}</policy_evaluated></row>
  <identifiers><header_from>${from}</header_from></identifiers>
  <auth_results>${signed.join("")}<spf><domain>${envelope ?? from}</domain><result>${envelope ? "pass" : "softfail"}</result></spf></auth_results>
</record>\n`;
}

/** A report of the day that began `ago` days before today. */
export function dmarcXml({
  ago = 1,
  rows = [OWN],
  domain = "example.org",
  p = "none",
  reporter = "receiver.example",
  id = `r${ago}`,
} = {}) {
  const begin = TODAY - ago * DAY;
  return `<?xml version="1.0" encoding="UTF-8" ?>
<feedback>
<report_metadata><org_name>${reporter}</org_name><email>dmarc@receiver.example</email><report_id>${id}</report_id>
  <date_range><begin>${begin}</begin><end>${begin + DAY - 1}</end></date_range></report_metadata>
<policy_published><domain>${domain}</domain><adkim>r</adkim><aspf>r</aspf><p>${p}</p><sp>${p}</sp><pct>100</pct></policy_published>
${rows.map(rowXml).join("")}</feedback>\n`;
}

export function tlsJson({ domain = "example.org", failed = 3 } = {}) {
  const time = (seconds) => new Date(seconds * 1000).toISOString();
  const details = {
    "result-type": "certificate-expired",
    "receiving-mx-hostname": "mx.example.org",
    "failed-session-count": failed,
  };
  return JSON.stringify({
    "organization-name": "Sender",
    "date-range": { "start-datetime": time(TODAY - DAY), "end-datetime": time(TODAY - 1) },
    "report-id": "t1",
    policies: [
      {
        policy: { "policy-type": "sts", "policy-domain": domain },
        summary: { "total-successful-session-count": 40, "total-failure-session-count": failed },
        "failure-details": [details],
      },
    ],
  });
}

/** With `isStreamed`, the local records state no sizes, as Java writes them. */
export function zip(files, { isStored = false, isStreamed = false } = {}) {
  const [locals, centrals] = [[], []];
  for (const [name, content] of Object.entries(files)) {
    const bytes = Buffer.from(content);
    const data = isStored ? bytes : deflateRawSync(bytes);
    const fields = Buffer.alloc(26);
    fields.writeUInt16LE(20, 0);
    fields.writeUInt16LE(isStreamed ? 8 : 0, 2);
    fields.writeUInt16LE(isStored ? 0 : 8, 4);
    for (const [index, value] of [crc32(bytes), data.length, bytes.length].entries())
      fields.writeUInt32LE(value, 10 + 4 * index);
    fields.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(Buffer.concat(locals).length, 10);
    centrals.push(Buffer.from("PK\x01\x02\x14\0"), fields, place, Buffer.from(name));
    const sizes = isStreamed ? [Buffer.from("PK\x07\x08"), fields.subarray(10, 22)] : [];
    locals.push(
      Buffer.from("PK\x03\x04"),
      isStreamed ? Buffer.from(fields).fill(0, 10, 22) : fields,
      Buffer.from(name),
      data,
      ...sizes,
    );
  }
  const end = Buffer.alloc(22, "PK\x05\x06".padEnd(22, "\0"));
  for (const at of [8, 10]) end.writeUInt16LE(Object.keys(files).length, at);
  end.writeUInt32LE(Buffer.concat(centrals).length, 12);
  end.writeUInt32LE(Buffer.concat(locals).length, 16);
  return Buffer.concat([...locals, ...centrals, end]);
}

export const base64Lines = (content) =>
  Buffer.from(content)
    .toString("base64")
    .replace(/.{1,76}/g, "$&\n");
