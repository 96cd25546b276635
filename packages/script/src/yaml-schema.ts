import { Ajv, type ErrorObject, type SchemaObject, type ValidateFunction } from 'ajv';
import { InputError, quote } from './diagnostics.ts';
import { spellingIn, suggest } from './suggest.ts';
import type { YamlFile, YamlPath } from './yaml-file.ts';

export type Schema = SchemaObject;

const TYPE_WORDS: Readonly<Record<string, string>> = {
  object: 'a map',
  array: 'a list',
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
};

const validators = new WeakMap<Schema, ValidateFunction>();

function compile(schema: Schema): ValidateFunction {
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    allowUnionTypes: true,
    ownProperties: true,
    // Our schemas are checked by the tests; doing it here would double the start-up time.
    meta: false,
    validateSchema: false,
    code: { optimize: false },
  });
  return ajv.compile(schema);
}

/** The content of `file`, or an error at the first place where it departs from the JSON Schema. */
export function validateYaml<Content>(file: YamlFile, schema: Schema): Content {
  respell(file, schema, file.value(), []);
  const value = file.value();
  const validate = validators.get(schema) ?? compile(schema);
  validators.set(schema, validate);
  if (validate(value)) return value as Content;
  const errors = validate.errors ?? [];
  // A newer version explains every other fault, and a misspelt key explains a missing one.
  const first =
    errors.find(({ instancePath }) => instancePath === '/version') ??
    errors.find(({ keyword }) => keyword === 'additionalProperties') ??
    errors[0];
  throw describe(first, file);
}

/** Brings the keys and the choices that the schema names to its own letter case. */
function respell(file: YamlFile, schema: Schema, value: unknown, path: YamlPath): void {
  if (typeof value === 'string') {
    const choices =
      schema.enum ?? schema.then?.enum ?? (schema.type === 'boolean' && [true, false]);
    if (choices) file.respellValue(path, choices);
  } else if (Array.isArray(value)) {
    if (schema.items) value.forEach((item, at) => respell(file, schema.items, item, [...path, at]));
  } else if (value instanceof Object) {
    const known = Object.keys(schema.properties ?? {});
    file.respellKeys(path, known);
    for (const [typed, item] of Object.entries(value)) {
      const key = spellingIn(known, typed);
      const own = known.includes(key) ? schema.properties[key] : schema.additionalProperties;
      if (own instanceof Object) respell(file, own, item, [...path, key]);
    }
  }
}

function describe(error: ErrorObject, file: YamlFile): InputError {
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const subject = path.length > 0 ? quote(path.join('.')) : 'the file';
  const { params, parentSchema } = error;
  const hint = parentSchema?.description as string | undefined;
  if (error.propertyName !== undefined) {
    const place = file.place([...path, error.propertyName], 'key');
    return new InputError(`${quote(error.propertyName)} cannot be a name here`, place, hint);
  }
  const fault = (reason: string): InputError => new InputError(reason, file.place(path), hint);
  switch (error.keyword) {
    case 'additionalProperties': {
      const key = String(params.additionalProperty);
      const guess = suggest(key, Object.keys(parentSchema?.properties ?? {}));
      return new InputError(
        `unknown key ${quote(key)}.${guess}`,
        file.place([...path, key], 'key'),
      );
    }
    case 'required':
      return fault(`${subject} needs the key "${params.missingProperty}"`);
    case 'type': {
      const types = [params.type].flat().map((type: string) => TYPE_WORDS[type]);
      const comma = /^[+-]?\d+,\d+$/.test(String(error.data)) ? ', with a decimal point' : '';
      return fault(`${subject} must be ${types.join(' or ')}${comma}`);
    }
    case 'enum': {
      const text = String(error.data);
      return fault(
        `${subject} cannot be ${quote(text)}.${suggest(text, params.allowedValues.map(String))}`,
      );
    }
    case 'const':
      return fault(`${subject} must be ${params.allowedValue}`);
    case 'pattern':
      return fault(`${subject} cannot be ${quote(String(error.data))}`);
    default:
      return fault(`${subject} ${error.message?.replace('NOT', 'not')}`);
  }
}
