/** Whether `domain` is `parent` or lies under it. Both are in lower case. */
export function isWithin(domain: string, parent: string): boolean {
  return domain === parent || domain.endsWith(`.${parent}`);
}
