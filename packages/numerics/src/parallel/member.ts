/** What each thread of a team is given. Everything in it is shared. */
export interface Briefing {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly rank: number;
  readonly size: number;
  /** Goes up by one for each task; negative once the team has closed. */
  readonly epoch: Int32Array;
  /** Chunks not finished, then a flag for a kernel that trapped. */
  readonly pending: Int32Array;
  /** For each thread, a cache line apart: the chunks left in its share, and where the share ends. */
  readonly shares: Int32Array;
  /** The kernel's number, items per chunk, items, the address of the totals, then its arguments. */
  readonly task: Float64Array;
}

export interface Member {
  readonly kernels: readonly ((...args: number[]) => void)[];
  /** Works until every chunk of the present task is taken. */
  help(): void;
  /** Returns once `cell[0]` differs from `value`: it spins for a moment, then sleeps. */
  awaitChange(cell: Int32Array, value: number): void;
}

/**
 * One thread's part in a team. Workers get this function as text, so it may use nothing from
 * outside itself, and its inner functions are methods, which no bundler wraps in a helper.
 */
export function joinTeam(briefing: Briefing): Member {
  const { module, memory, rank, size, pending, shares, task } = briefing;
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernels = Object.values(exports) as ((...args: number[]) => void)[];
  return {
    kernels,
    help() {
      // A thread starts on its own share, whose data its cache holds, and then takes from others.
      for (let turn = 0; turn < size; turn++) {
        const share = 16 * ((rank + turn) % size);
        for (let left = Atomics.load(shares, share); left > 0; left = Atomics.load(shares, share)) {
          if (Atomics.compareExchange(shares, share, left, left - 1) !== left) continue;
          // The task cannot change while a chunk of it is held, so it is read only now.
          const chunk = shares[share + 1] - left;
          const args = [
            chunk * task[1],
            Math.min((chunk + 1) * task[1], task[2]),
            task[3] + 64 * chunk,
          ];
          const kernel = kernels[task[0]];
          for (let at = 3; at < kernel.length; at++) args.push(task[at + 1]);
          try {
            kernel(...args);
          } catch {
            pending[1] = 1;
          }
          if (Atomics.sub(pending, 0, 1) === 1 && rank > 0) Atomics.notify(pending, 0);
        }
      }
    },
    awaitChange(cell, value) {
      for (let spin = 0; spin < 20_000; spin++) if (Atomics.load(cell, 0) !== value) return;
      while (Atomics.load(cell, 0) === value) Atomics.wait(cell, 0, value, 100);
    },
  };
}

/** The program of a worker thread. */
export const WORKER_SOURCE = `
  const { workerData: briefing } = process.getBuiltinModule('node:worker_threads');
  const member = (${joinTeam.toString()})(briefing);
  for (let seen = 0; seen >= 0; seen = Atomics.load(briefing.epoch, 0)) {
    member.help();
    member.awaitChange(briefing.epoch, seen);
  }
`;
