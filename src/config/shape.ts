// Looks into a zod schema: its keys, the kinds of its values, and which are secret.
import * as z from "zod";
import { quote } from "./error.js";
import { fieldKinds } from "./fields.js";

type Schema = z.core.$ZodType;

/** What a schema expects to find in the file. */
export type Shape =
  | { kind: "section"; fields: ReadonlyMap<string, Schema>; otherKeys: Schema | undefined }
  | { kind: "record"; name: Schema; value: Schema }
  | { kind: "list"; item: Schema }
  | { kind: "choice"; options: readonly Schema[] }
  | { kind: "written" | "path" | "number" | "other" };

export type Path = readonly PropertyKey[];

function definitionOf(schema: Schema) {
  return (schema as z.core.$ZodTypes)._zod.def;
}

/** The schema that reads the input, where this one only adds a default, a transform or the like. */
function unwrap(schema: Schema): Schema | undefined {
  const definition = definitionOf(schema);
  if (definition.type === "lazy") return definition.getter();
  if (definition.type === "pipe") {
    return definitionOf(definition.in).type === "transform" ? definition.out : definition.in;
  }
  return "innerType" in definition ? definition.innerType : undefined;
}

export function shapeOf(schema: Schema): Shape {
  const registered = fieldKinds.get(schema);
  if (registered) return registered;
  const inner = unwrap(schema);
  if (inner) return shapeOf(inner);

  const definition = definitionOf(schema);
  switch (definition.type) {
    case "object": {
      const { shape, catchall } = definition;
      const otherKeys = catchall && definitionOf(catchall).type !== "never" ? catchall : undefined;
      return { kind: "section", fields: new Map(Object.entries(shape)), otherKeys };
    }
    case "record":
      return { kind: "record", name: definition.keyType, value: definition.valueType };
    case "array":
      return { kind: "list", item: definition.element };
    case "union":
      return { kind: "choice", options: definition.options };
    case "string":
      return { kind: "written" };
    case "enum":
      return {
        kind: Object.values(definition.entries).some((entry) => typeof entry === "number") ? "other" : "written",
      };
    default:
      return { kind: definition.type === "number" ? "number" : "other" };
  }
}

/** Whether the value at `path`, or one that encloses it, is marked `.meta({ secret: true })`. */
export function isSecret(schema: Schema, path: Path): boolean {
  for (let layer: Schema | undefined = schema; layer; layer = unwrap(layer)) {
    if (z.globalRegistry.get(layer)?.secret === true) return true;
  }
  const shape = shapeOf(schema);
  if (shape.kind === "choice") return shape.options.some((option) => isSecret(option, path));
  const [key, ...rest] = path;
  const child = key === undefined ? undefined : childOf(shape, String(key));
  return child !== undefined && isSecret(child, rest);
}

export function childOf(shape: Shape, key: string): Schema | undefined {
  if (shape.kind === "section") return shape.fields.get(key) ?? shape.otherKeys;
  if (shape.kind === "record") return shape.value;
  return shape.kind === "list" ? shape.item : undefined;
}

/** `list."dev@example.org".owner`, for messages. */
export function formatPath(path: Path): string {
  const parts = path.filter((key) => typeof key === "string");
  return parts.map((key) => (/^\w{1,80}$/.test(key) ? key : quote(key))).join(".");
}
