// YAML reads 0123 as the number 123, and 1.10 as 1.1. Where a setting takes text, it gets the text as it was typed.
import { visit, type Document } from 'yaml';
import { z } from 'zod';
import { OverLimit, YAML_LIMITS } from './yaml-limits.js';

type Shape = z.core.JSONSchema._JSONSchema | undefined;
type Choice = z.core.JSONSchema.JSONSchema;

/** A scalar that YAML took for a number, a boolean or a date. */
class Unquoted {
  constructor(
    readonly value: unknown,
    readonly text: string,
  ) {}
}

function choicesIn(shape: Shape): Choice[] {
  if (typeof shape !== 'object') return [];
  return (shape.anyOf ?? shape.oneOf)?.flatMap(choicesIn) ?? [shape];
}

/** Aliases are expanded here, so their count and their depth are bounded here too. */
export function valuesAsTyped(document: Document, schema: z.ZodType): unknown {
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
      throw new OverLimit(`its aliases make more than ${YAML_LIMITS.values} values or ${YAML_LIMITS.depth} levels`);
    if (typeof value !== 'object' || value === null) return value;
    const choices = shapes.flatMap(choicesIn);
    if (value instanceof Unquoted)
      return choices.some(({ type }) => [type].flat().includes('string')) ? value.text : value.value;
    if (Array.isArray(value)) {
      const items = choices.map((choice) => choice.items as Shape);
      return value.map((item) => read(item, items, depth + 1));
    }
    const shapesOf = (key: string): Shape[] => choices.map(({ properties }) => properties?.[key]);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, read(item, shapesOf(key), depth + 1)]));
  }
  return read(document.toJS({ maxAliasCount: 100_000 }) ?? {}, [z.toJSONSchema(schema, { io: 'input' })], 0);
}
