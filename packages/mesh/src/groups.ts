/** Sorts `count` things into the groups that `pairs` joins, and gives each its group's least member. */
export function groupsOf(
  count: number,
  pairs: (join: (a: number, b: number) => void) => void,
): Int32Array {
  const parents = new Int32Array(count).map((_, member) => member);
  const rootOf = (member: number): number => {
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  };
  pairs((a, b) => {
    const [first, second] = [rootOf(a), rootOf(b)];
    parents[Math.max(first, second)] = Math.min(first, second);
  });
  return parents.map((_, member) => rootOf(member));
}

/** The things in each group, in order. */
export function membersOf(groups: Int32Array): number[][] {
  const members = new Map<number, number[]>();
  groups.forEach((group, member) => {
    if (group === member) members.set(group, []);
    members.get(group)?.push(member);
  });
  return [...members.values()];
}
