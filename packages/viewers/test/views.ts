export const place = () => ({ file: 'v.yaml' });
export const groups = (values, size) =>
  Array.from({ length: values.length / size }, (_, at) => values.slice(size * at, size * (at + 1)));
