import { describe } from "vitest";
import { contract } from "./contract.js";
import { folder } from "./support.js";

describe("LMDB", () => contract(() => ({ state_dir: folder() })));
