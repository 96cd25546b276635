// Builders for mesh scripts.

/** Each axis is its zone lines, such as '0 1 N 8', or a list of them. */
export function meshScript([x, y = x, z = x], parts, settings = '') {
  const block = (axis, zones) => `${axis}Mesh\n${[zones].flat().join('\n')}\nEnd\n`;
  return `Global\n${block('X', x)}${block('Y', y)}${block('Z', z)}${settings}\nEnd\n${parts.join('')}EndFile\n`;
}

export function part(type, region, ...lines) {
  return `Part\nType ${type}\nRegion ${region}\n${lines.join('\n')}\nEnd\n`;
}

/** A first part that fills any solution volume of ordinary size. */
export const BACKGROUND = part('Box', 1, 'Fab 1e5 1e5 1e5');
