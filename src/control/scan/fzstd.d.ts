declare module "fzstd" {
  export class Decompress {
    constructor(onData: (block: Uint8Array) => void);
    push(chunk: Uint8Array, isLast: boolean): void;
  }
}
