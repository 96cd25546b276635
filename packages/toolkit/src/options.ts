/** The settings that every tool takes. They mirror the command-line flags. */
export interface ToolOptions {
  /** Where the outputs go; by default, beside the script. */
  readonly outDir?: string;
  /** Folders in which to look for the files that the script names, before its own. */
  readonly search?: readonly string[];
  /** Values for `${name}` in the script. */
  readonly set?: Readonly<Record<string, number | string>>;
  /** By default, one for each core. */
  readonly threads?: number;
  /** Validate the script, compute nothing and write nothing. */
  readonly check?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (stage: string, fraction?: number) => void;
  readonly onWarning?: (message: string) => void;
}

export interface JobOptions extends ToolOptions {
  /** The runner offers every parameter to every step, so an unused one deserves no warning. */
  readonly isStep?: boolean;
  /** Stands for the current folder, when the runner checks a step in its own process. */
  readonly cwd?: string;
  /** Text that stands in for the input file's own. */
  readonly draft?: string;
  /** Throws for a file that may not be read. */
  readonly admit?: (path: string) => void;
}
