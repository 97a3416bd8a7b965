/** What reports may cost. docs/dmarc.md states these. */

const [KB, MB] = [2 ** 10, 2 ** 20];

export interface Limits {
  /** Of all that one message or file unpacks to. */
  readonly bytes: number;
  /** Attachments and entries of archives, and the reports that they yield. */
  readonly files: number;
  /** Of the rows that are stored of one report. The smallest of the rest are only counted. */
  readonly storedBytes: number;
  /** Past this, the oldest reports of this kind of sender go. */
  readonly storedReports: number;
}

export const TRUSTED: Limits = { bytes: 64 * MB, files: 2000, storedBytes: 128 * KB, storedReports: 10_000 };
export const STRANGER: Limits = { bytes: 4 * MB, files: 20, storedBytes: 16 * KB, storedReports: 1000 };

/** A gzip file in a zip file in a zip file. */
export const MAX_PACKINGS = 3;
export const MAX_XML_DEPTH = 32;
export const MAX_ROWS = 100_000;
/** The standard allows one. Each gets the names and signatures of its record, which thereby multiply. */
export const MAX_ROWS_IN_RECORD = 10;
/** In one row, or in the heading. DMARCbis allows a row 100 signatures. */
export const MAX_ELEMENTS = 1000;
export const MAX_SIGNATURES = 5;
export const MAX_COUNT = 1e9;
export const MAX_DAYS_COVERED = 32;
