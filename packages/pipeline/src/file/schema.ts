// The JSON Schema of pipeline files. `npm run docs` publishes it as schemas/pipeline.schema.json.
import type { Schema } from '@fieldline/script/yaml';

const SCALAR = ['string', 'number', 'boolean'];
const NUMERIC = ['number', 'string'];

const NAME: Schema = {
  description: 'A name has up to 64 letters, digits, - and _, and does not start with -.',
  type: 'string',
  pattern: '^\\w[\\w-]{0,63}$',
};

const PARAMETER_NAME: Schema = {
  description: "A parameter's name has letters, digits and _, and does not start with a digit.",
  type: 'string',
  pattern: '^[A-Za-z_]\\w*$',
};

function record(
  description: string,
  properties: Record<string, Schema>,
  required: string[] = [],
): Schema {
  return { description, type: 'object', additionalProperties: false, required, properties };
}

function mapOf(description: string, propertyNames: Schema, values: Schema): Schema {
  return { description, type: 'object', propertyNames, additionalProperties: values };
}

function values(description: string): Schema {
  return mapOf(description, PARAMETER_NAME, { type: SCALAR });
}

function words(description: string): Schema {
  return { description, type: 'array', items: { type: SCALAR } };
}

function duration(what: string): Schema {
  return {
    description: `${what}: seconds, or as in "90 s", "5 min", "2 h", "1:30:00".`,
    type: NUMERIC,
  };
}

const INPUTS = words('Files or folders that the program reads, besides its script and its needs.');
const OUTPUTS = words('Files that the program must leave in ${out}.');

const EXPECTATION: Schema = {
  ...record('Limits for the metric: near with within, or min, or max.', {
    near: { description: 'The expected value.', type: NUMERIC },
    within: {
      description: 'How far from it is allowed: a number, or a share such as 1%.',
      type: NUMERIC,
    },
    min: { description: 'The least value allowed.', type: NUMERIC },
    max: { description: 'The greatest value allowed.', type: NUMERIC },
  }),
  minProperties: 1,
  dependencies: { near: ['within'], within: ['near'] },
};

const STEP = record(
  'One run of a tool.',
  {
    tool: { description: 'A built-in tool, or one from "tools".', type: 'string' },
    script: {
      description: "The tool's script, relative to this file.",
      type: ['string', 'number'],
    },
    args: words('Further arguments for the tool.'),
    needs: {
      description: "The steps that come first. Their folders join this step's search path.",
      type: ['array', 'string'],
      items: { type: ['string', 'number'] },
    },
    set: values('Parameter values for this step alone.'),
    expect: mapOf("Checks on the step's metrics.", { type: 'string' }, EXPECTATION),
    inputs: INPUTS,
    outputs: OUTPUTS,
    timeout: duration('The step fails if it runs longer'),
    resources: record('What the step asks of the machine or of Slurm.', {
      cores: { description: 'Threads for the tool.', type: 'integer', minimum: 1, maximum: 4096 },
      memory: { description: 'For Slurm, as in "500 MB" or "4 GB".', type: 'string' },
      time: duration('The time limit for Slurm'),
    }),
  },
  ['tool'],
);

const RANGE_KEYS: Record<string, Schema> = {
  from: { description: 'The first value.', type: 'number' },
  to: { description: 'The last value.', type: 'number' },
  count: { description: 'How many values, both ends included.', type: 'integer', minimum: 2 },
  step: { description: 'The distance between values, in place of count.', type: 'number' },
  scale: { description: 'How values are spaced. Default: linear.', enum: ['linear', 'log'] },
};

const SWEEP_VALUES: Schema = {
  ...record('A list of values, or a range with from, to and count or step.', RANGE_KEYS, [
    'from',
    'to',
  ]),
  type: ['array', 'object'],
  items: { type: SCALAR },
  minItems: 1,
};

const TOOL = record(
  'A program to use as a tool.',
  {
    command: {
      ...words('The program and its arguments, as a list. No shell reads them.'),
      minItems: 1,
    },
    contract: {
      description:
        "Whether the program takes the standard flags and writes a summary, as Fieldline's do.",
      type: 'boolean',
    },
    inputs: INPUTS,
    outputs: OUTPUTS,
  },
  ['command'],
);

export const PIPELINE_SCHEMA: Schema = {
  title: 'Fieldline pipeline',
  ...record(
    'A pipeline starts with "version: 1" and has "steps".',
    {
      version: { description: 'The version of this format; write "version: 1".', const: 1 },
      title: { description: 'The heading of the report.', type: 'string' },
      params: values('Default values, offered to every step.'),
      steps: { ...mapOf('The steps, by name.', NAME, STEP), minProperties: 1 },
      sweep: mapOf('Runs every combination of these values.', PARAMETER_NAME, SWEEP_VALUES),
      cases: {
        ...mapOf(
          'Named sets of parameter values.',
          { type: 'string', minLength: 1 },
          {
            ...values('The values that this case sets.'),
            type: ['object', 'null'],
          },
        ),
        minProperties: 1,
      },
      convergence: record(
        'Estimates the error of metrics from runs at three or more cell sizes.',
        {
          parameter: {
            description: 'The swept parameter that cell sizes are proportional to.',
            type: 'string',
          },
          metric: {
            description: 'STEP.METRIC, or a list of them.',
            type: ['string', 'array'],
            items: { type: 'string' },
            minItems: 1,
          },
        },
        ['parameter', 'metric'],
      ),
      tools: mapOf('Programs to use as tools; a built-in name replaces that tool.', NAME, TOOL),
      slurm: record('Settings for --executor slurm.', {
        partition: { description: 'The partition to submit to.', type: 'string' },
        account: { description: 'The account to charge.', type: 'string' },
      }),
    },
    ['version', 'steps'],
  ),
};
