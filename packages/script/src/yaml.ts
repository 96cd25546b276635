// Kept apart from index.ts so that tools with no YAML input do not load its libraries.
export { YamlFile, type YamlPath } from './yaml-file.ts';
export { validateYaml, type Schema } from './yaml-schema.ts';
