// Compiles PACKAGE/assembly/index.ts into PACKAGE/generated/kernels.ts. The binary travels as
// base64 inside a module, so that no program has to find a .wasm file at run time.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const folder = process.argv[2];
let binary: Uint8Array = new Uint8Array();
const flags = '-O3 --runtime stub --enable simd,threads --importMemory --sharedMemory --noAssert';
const { error, stderr } = await asc.main(
  [
    join(folder, 'assembly', 'index.ts'),
    ...`${flags} --initialMemory 1 --maximumMemory 65536 --debug --outFile kernels.wasm`.split(' '),
  ],
  {
    writeFile: (name, contents) => {
      if (name.endsWith('.wasm')) binary = contents as Uint8Array;
    },
  },
);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
mkdirSync(join(folder, 'generated'), { recursive: true });
writeFileSync(
  join(folder, 'generated', 'kernels.ts'),
  `export const KERNELS_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
