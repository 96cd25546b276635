import { Worker } from 'node:worker_threads';
import { Arena } from './arena.ts';
import { joinTeam, WORKER_SOURCE, type Briefing, type Member } from './member.ts';

/** An array of the arena stands for its address, and undefined for no array. */
export type KernelArgument = number | ArrayBufferView | undefined;

/** Three sums and two maxima, as a kernel reported them over all its chunks. */
export type Totals = readonly [number, number, number, number, number];

/** Items in a chunk. It does not depend on the number of threads, so neither does any result. */
const CHUNK = 4096;
const MAX_CHUNKS = 2 ** 16;
const MAX_THREADS = 64;

/** Threads that run the kernels of one WebAssembly module over one arena. */
export class Team<Kernel extends string> {
  readonly arena = new Arena();
  private readonly briefing: Briefing;
  private readonly member: Member;
  private readonly names: string[];
  private readonly totals: Float64Array;
  private readonly workers: Worker[] = [];

  /** The calling thread is one of the `threads`, and does not wait for the others to start. */
  constructor(module: WebAssembly.Module, threads: number) {
    const { arena } = this;
    const size = Math.max(1, Math.min(Math.floor(threads), MAX_THREADS));
    this.names = WebAssembly.Module.exports(module).map(({ name }) => name);
    this.totals = arena.allocate(Float64Array, 8 * MAX_CHUNKS);
    this.briefing = {
      module,
      memory: arena.memory,
      rank: 0,
      size,
      epoch: new Int32Array(new SharedArrayBuffer(64)),
      pending: new Int32Array(new SharedArrayBuffer(64)),
      shares: new Int32Array(new SharedArrayBuffer(64 * size)),
      task: new Float64Array(new SharedArrayBuffer(8 * 32)),
    };
    this.member = joinTeam(this.briefing);
    for (let rank = 1; rank < size; rank++) {
      const workerData = { ...this.briefing, rank };
      const worker = new Worker(WORKER_SOURCE, { eval: true, workerData, execArgv: [] });
      // A worker that cannot start takes no chunk; the others do its share.
      worker.on('error', (error) =>
        process.emitWarning(`a solver thread stopped: ${error.message}`),
      );
      worker.unref();
      this.workers.push(worker);
    }
  }

  /** Runs a kernel over `count` items, a multiple of four, and waits for it. */
  run(kernel: Kernel, count: number, ...args: KernelArgument[]): Totals {
    const index = this.names.indexOf(kernel);
    const values = args.map((arg) => (typeof arg === 'object' ? arg.byteOffset : (arg ?? 0)));
    const chunks = Math.ceil(count / CHUNK);
    if (chunks <= 1) this.member.kernels[index](0, count, this.totals.byteOffset, ...values);
    else this.share([index, CHUNK, count, this.totals.byteOffset, ...values], chunks);
    return this.collect(Math.max(chunks, 1));
  }

  close(): void {
    Atomics.store(this.briefing.epoch, 0, -1);
    Atomics.notify(this.briefing.epoch, 0);
    for (const worker of this.workers) void worker.terminate();
  }

  private share(description: readonly number[], chunks: number): void {
    const { size, epoch, pending, shares, task } = this.briefing;
    task.set(description);
    Atomics.store(pending, 0, chunks);
    for (let rank = 0; rank < size; rank++) {
      const end = Math.floor((chunks * (rank + 1)) / size);
      shares[16 * rank + 1] = end;
      Atomics.store(shares, 16 * rank, end - Math.floor((chunks * rank) / size));
    }
    Atomics.store(epoch, 0, (epoch[0] + 1) & 0x3fff_ffff);
    Atomics.notify(epoch, 0);
    this.member.help();
    for (let left = Atomics.load(pending, 0); left > 0; left = Atomics.load(pending, 0)) {
      this.member.awaitChange(pending, left);
    }
    if (pending[1] !== 0) throw new Error(`the kernel ${this.names[task[0]]} trapped`);
  }

  /** In chunk order, so that the sums round the same way on every run. */
  private collect(chunks: number): Totals {
    const { totals } = this;
    const result: [number, number, number, number, number] = [0, 0, 0, -Infinity, -Infinity];
    for (let at = 0; at < 8 * chunks; at += 8) {
      for (let slot = 0; slot < 3; slot++) result[slot] += totals[at + slot];
      for (let slot = 3; slot < 5; slot++) result[slot] = Math.max(result[slot], totals[at + slot]);
    }
    return result;
  }
}
