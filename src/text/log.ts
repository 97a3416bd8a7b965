/** Where a part tells the operator something. Each call gives one line in the mail log. */
export interface Log {
  info(text: string): void;
  warn(text: string): void;
}
