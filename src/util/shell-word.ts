/** The text as one argument, for a command that a person may paste into a shell. */
export function shellWord(text: string): string {
  return /^[\w.+=@/:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
