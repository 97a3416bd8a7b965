// The resolver interface that every check uses. resolver.ts implements it.

export interface MxRecord {
  readonly exchange: string;
  readonly priority: number;
}

export interface DnsRecords {
  A: string[];
  AAAA: string[];
  MX: MxRecord[];
  PTR: string[];
  TXT: string[][];
}

/** Rejects with a `code` as node:dns does: ENOTFOUND or ENODATA when there is no record, any other when DNS is away. */
export interface Resolver {
  resolve<Type extends keyof DnsRecords>(name: string, type: Type): Promise<DnsRecords[Type]>;
}

export type RecordType = keyof DnsRecords;

/** What a query has come to. It is shared, so nothing in it may be changed. */
export interface Answer<Type extends RecordType = RecordType> {
  readonly records: Readonly<DnsRecords[Type]>;
  /** Why there are no records, as a `Resolver` would reject. */
  readonly code: string | undefined;
  /** The time for which it may be cached. */
  readonly seconds: number;
  /** It came from another name server than the first. */
  readonly isFallback: boolean;
}

/** A resolver for the checks of each message, where most queries find nothing: it makes no error and no promise. */
export type Ask = <Type extends RecordType>(name: string, type: Type, take: (answer: Answer<Type>) => void) => void;

/** Long enough to spare the next few messages the wait, and far shorter than any sender's retry. */
const FAILURE_SECONDS = 5;

export function withRecords<Type extends RecordType>(records: DnsRecords[Type], seconds: number): Answer<Type> {
  return { records, code: undefined, seconds, isFallback: false };
}

export function withoutRecords(code: string, seconds = FAILURE_SECONDS): Answer<never> {
  return { records: [] as never, code, seconds, isFallback: false };
}

export const IMPOSSIBLE_NAME = withoutRecords("ENOTFOUND");

/** Whether DNS did not answer. */
export function isFailure({ code }: Answer): boolean {
  return code !== undefined && code !== "ENOTFOUND" && code !== "ENODATA";
}

/** Whether DNS answered "there is none", as opposed to not answering. */
export function isNoRecord(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === "ENOTFOUND" || code === "ENODATA";
}

const askers = new WeakMap<Resolver, Ask>();

/** Each caller gets a list of its own. */
export function resolverOn(ask: Ask): Resolver {
  const resolve = <Type extends RecordType>(name: string, type: Type): Promise<DnsRecords[Type]> =>
    new Promise((fulfil, reject) =>
      ask(name, type, (answer) =>
        answer.code ? reject(errorOf(answer, name)) : fulfil(answer.records.slice() as DnsRecords[Type]),
      ),
    );
  const resolver = { resolve };
  askers.set(resolver, ask);
  return resolver;
}

/** The direct way to a resolver that `resolverOn` made. Any other is asked through its promises. */
export function askerOf(resolver: Resolver): Ask {
  return (
    askers.get(resolver) ??
    ((name, type, take) =>
      void resolver.resolve(name, type).then(
        (records) => take(withRecords(records, 0)),
        (error) => take(withoutRecords(error.code ?? "EUNKNOWN")),
      ))
  );
}

/** What a `Resolver` rejects with in the place of this answer. */
export function errorOf(answer: Answer, name: string): Error {
  return dnsError(
    String(answer.code),
    answer === IMPOSSIBLE_NAME ? "a name that cannot exist" : name.replace(/\.$/, ""),
  );
}

/** Has no stack, which would cost more than the query. */
export function dnsError(code: string, name: string): Error {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const error: NodeJS.ErrnoException = new Error(`${code} for ${name}`);
  Error.stackTraceLimit = stackTraceLimit;
  error.code = code;
  return error;
}
