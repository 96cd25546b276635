import { distance } from 'fastest-levenshtein';
import { plainMinus } from './numbers.ts';

/** The one of `known` that differs from `word` at most in letter case, or else `word`. */
export function spellingIn(known: readonly string[], word: string): string {
  if (known.includes(word)) return word;
  const folded = plainMinus(word).toLowerCase();
  const alike = known.filter((name) => name.toLowerCase() === folded);
  return alike.length === 1 ? alike[0] : word;
}

/** The known word that `word` is most likely a slip for, ignoring case. */
export function nearestWord(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase().slice(0, 80);
  let nearest: string | undefined;
  let least = Math.max(2, typed.length / 3) + 0.01;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    // The same letters in another order are a likelier slip than any two other edits.
    const edits = distance(typed, lower) - (sorted(typed) === sorted(lower) ? 1.5 : 0);
    if (edits < least && edits < typed.length) {
      least = edits;
      nearest = candidate;
    }
  }
  return nearest;
}

function sorted(word: string): string {
  return word.split('').sort().join('');
}

/** A sentence to follow an "unknown ..." message: the likely word, or else the choices. */
export function suggest(word: string, known: Iterable<string>): string {
  const choices = [...known];
  const nearest = nearestWord(word, choices);
  if (nearest !== undefined) return ` Did you mean "${nearest}"?`;
  if (choices.length === 0 || choices.length > 40) return '';
  return ` The choices are: ${choices.join(', ')}.`;
}
