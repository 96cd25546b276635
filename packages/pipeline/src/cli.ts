export { graphCommand } from './commands/graph.ts';
export { initCommand } from './commands/init.ts';
export { runCommand, watchCommand } from './commands/run.ts';
export { statusCommand } from './commands/status.ts';
