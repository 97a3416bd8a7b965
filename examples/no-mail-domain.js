// A sender whose domain cannot receive mail does not expect an answer, or a complaint.
//
//   plugins { no_mail_domain { path = "no-mail-domain.js"; options { except = ["example.com"]; } } }
import { definePlugin, isNoRecord, z } from "postern";

export default definePlugin({
  options: z.strictObject({ except: z.array(z.string()).default([]) }),

  setup({ options, dns }) {
    // Any other DNS error is thrown on: the rule is then skipped, and the log says so.
    const records = (name, type) =>
      dns.resolve(name, type).catch((error) => (isNoRecord(error) ? [] : Promise.reject(error)));

    return [
      {
        name: "FROM_NO_MAIL_DOMAIN",
        group: "sender",
        score: 2,
        description: "The domain in From has no mail server.",
        network: true,
        async check({ message }) {
          const domain = message.from?.domain;
          if (!domain || options.except.includes(domain)) return false;
          const found = await Promise.all(["MX", "A", "AAAA"].map((type) => records(domain, type)));
          return found.flat().length === 0 && domain;
        },
      },
    ];
  },
});
