import { isAlias, type Alias, type Node } from 'yaml';
import { counted } from './diagnostics.ts';

const MAX_ALIASES = 1000;
const MAX_REPEATED_CHARACTERS = 2_000_000;

/** How many aliases a node stands for once all are followed, and how much text they repeat. */
interface Growth {
  aliases: number;
  characters: number;
}

/** The aliases of a document, which is refused if they would multiply beyond the memory. */
export class Aliases {
  private readonly anchors = new Map<string, Node>();
  private readonly targets = new Map<Alias, Node>();
  private readonly growths = new Map<Node, Growth>();

  targetOf(alias: Alias): Node | undefined {
    return this.targets.get(alias);
  }

  /** Takes each node in the order of the text, with those that hold it, from the root down. */
  note(node: Node, holders: readonly Node[], refuse: (reason: string) => never): void {
    if (!isAlias(node)) return void (node.anchor && this.anchors.set(node.anchor, node));
    const target =
      this.anchors.get(node.source) ?? refuse(`no anchor &${node.source} stands above this alias`);
    if (holders.includes(target)) refuse('an alias cannot stand inside its own anchor');
    this.targets.set(node, target);
    const inner = this.growthOf(target);
    const [start, end] = target.range ?? [0, 0];
    for (const holder of holders) {
      const growth = this.growthOf(holder);
      growth.aliases += 1 + inner.aliases;
      growth.characters += end - start + inner.characters;
    }
    const { aliases, characters } = this.growthOf(holders[0]);
    if (aliases <= MAX_ALIASES && characters <= MAX_REPEATED_CHARACTERS) return;
    refuse(
      `aliases may be used ${counted(MAX_ALIASES, 'time')}, counting those inside anchors, and repeat ${counted(MAX_REPEATED_CHARACTERS, 'character')}`,
    );
  }

  private growthOf(node: Node): Growth {
    const growth = this.growths.get(node) ?? { aliases: 0, characters: 0 };
    this.growths.set(node, growth);
    return growth;
  }
}
