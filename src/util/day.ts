/** The date in UTC, as 2026-03-01. */
export function dayOf(time: number | Date): string {
  return new Date(time).toISOString().slice(0, "2000-01-01".length);
}
