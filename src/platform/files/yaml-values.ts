// YAML reads 0123 as the number 123, and 1.10 as 1.1. Where the schema expects a string, this file keeps the text
// exactly as it was written.
import { visit, type Document } from 'yaml';
import { z } from 'zod';
import { YamlLimitError, YAML_LIMITS } from './yaml-limits.js';

/** The JSON Schema that applies to a value, if any. */
type Shape = z.core.JSONSchema._JSONSchema | undefined;
type Alternative = z.core.JSONSchema.JSONSchema;

/** A scalar that YAML took for a number, a boolean or a date. */
class Unquoted {
  constructor(
    readonly value: unknown,
    readonly text: string,
  ) {}
}

function alternativesIn(shape: Shape): Alternative[] {
  if (typeof shape !== 'object') return [];
  return (shape.anyOf ?? shape.oneOf)?.flatMap(alternativesIn) ?? [shape];
}

/** Converts the document to plain values. This expands aliases, so it also limits the size and depth of the result. */
export function valuesAsWritten(document: Document, schema: z.ZodType): unknown {
  visit(document, {
    Scalar(position, node) {
      const { value, source = '' } = node;
      if (value === null || typeof value === 'string' || typeof value === 'symbol') return;
      node.value = position === 'key' ? source : new Unquoted(value, source);
    },
  });
  let count = 0;
  function read(value: unknown, shapes: readonly Shape[], depth: number): unknown {
    if (++count > YAML_LIMITS.values || depth > YAML_LIMITS.depth)
      throw new YamlLimitError(
        `its aliases make more than ${YAML_LIMITS.values} values or ${YAML_LIMITS.depth} levels`,
      );
    if (typeof value !== 'object' || value === null) return value;
    const alternatives = shapes.flatMap(alternativesIn);
    if (value instanceof Unquoted)
      return alternatives.some(({ type }) => [type].flat().includes('string')) ? value.text : value.value;
    if (Array.isArray(value)) {
      const items = alternatives.map((alternative) => alternative.items as Shape);
      return value.map((item) => read(item, items, depth + 1));
    }
    const shapesOf = (key: string): Shape[] => alternatives.map(({ properties }) => properties?.[key]);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, read(item, shapesOf(key), depth + 1)]));
  }
  return read(document.toJS({ maxAliasCount: 100_000 }) ?? {}, [z.toJSONSchema(schema, { io: 'input' })], 0);
}
