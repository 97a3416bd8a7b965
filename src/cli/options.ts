import { Option } from "commander";

export interface ConfigOptions {
  readonly config?: string;
}

export function configOption(): Option {
  return new Option("-c, --config <file>", "the configuration (default: /etc/mail/postern.conf, or under /usr/local)");
}
