// The canvas library, without its search for the system's fonts. That is most of the time that it takes to
// load, and pictures use only the font that travels with the program.
import { createRequire } from 'node:module';
import type * as Library from '@napi-rs/canvas';

function load(): typeof Library {
  const before = process.env.DISABLE_SYSTEM_FONTS_LOAD;
  process.env.DISABLE_SYSTEM_FONTS_LOAD = '1';
  try {
    return createRequire(import.meta.url)('@napi-rs/canvas') as typeof Library;
  } finally {
    if (before === undefined) delete process.env.DISABLE_SYSTEM_FONTS_LOAD;
    else process.env.DISABLE_SYSTEM_FONTS_LOAD = before;
  }
}

export const { createCanvas, GlobalFonts } = load();
