// The geometry formats against other programs' readers and writers.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { enclosure } from '@fieldline/mesh';
import { expect, test } from 'vitest';
import { describeWith, project, ROOT, works } from '../../../test/support/index.ts';
import { readPicture, readStl, readVolumeHeader, readVoxels, writeStl } from '../src/geometry.ts';
import { bytesOf, fileOf } from './files.ts';

const PYTHON = '/usr/bin/python3';
const fileIn = (folder, name) => fileOf([readFileSync(join(folder, name))]);

describeWith('admesh', works('admesh', '--version'), 'STL and ADMesh', () => {
  test.each(['text', 'binary'])('agree on a %s file, both ways', (encoding) => {
    const strap = readStl(fileIn(ROOT, 'examples/strap/strap.stl'));
    const folder = project({ 'ours.stl': bytesOf(writeStl(strap, encoding)) });
    const report = execFileSync(
      'admesh',
      [`--write-${encoding === 'text' ? 'ascii' : 'binary'}-stl=theirs.stl`, 'ours.stl'],
      { cwd: folder, encoding: 'utf8' },
    );
    const { volume } = enclosure(strap);
    expect(report).toMatch(/Facets reversed +: +0\n[^]*Normals fixed +: +0\n/);
    expect(Number(/Volume +: +(\S+)/.exec(report)[1]) / volume).toBeCloseTo(1, 5);
    expect(enclosure(readStl(fileIn(folder, 'theirs.stl'))).volume / volume).toBeCloseTo(1, 5);
  });
});

describeWith(
  'python3-pil and imagemagick',
  works(PYTHON, '-c', 'import PIL') && works('convert', '-version'),
  'pictures',
  () => {
    const PAINT = `
import random, subprocess
from PIL import Image
random.seed(1)
colours = [tuple(random.choices(range(256), k=3)) for _ in range(12)]
picture = Image.new('RGB', (38, 9))
picture.putdata([colours[n // 5 % 12] if n % 38 < 20 else random.choice(colours) for n in range(38 * 9)])
def save(image, name):
    image.save(name)
    open(name + '.rgb', 'wb').write(image.convert('RGB').tobytes())
for mode in ['1', 'L', 'P', 'RGB']:
    for kind in ['bmp', 'png', 'pcx']:
        save(picture.convert(mode), mode + '.' + kind)
for n, options in enumerate(['-type palette -compress RLE BMP3:', '-type palette -compress none BMP3:', '-type truecolor BMP2:',
        '-type truecoloralpha BMP:', '-interlace PNG PNG48:', '-type palette PCX:']):
    subprocess.run(('convert RGB.png ' + options + 'magick%d' % n).split(), check=True)
    open('magick%d.rgb' % n, 'wb').write(picture.tobytes())
`;

    test('from Pillow and ImageMagick are read pixel for pixel, and refused if cut short', () => {
      const folder = project();
      execFileSync(PYTHON, ['-c', PAINT], { cwd: folder });
      const names = readdirSync(folder).filter((name) => !name.endsWith('.rgb'));
      expect(names).toHaveLength(18);
      for (const name of names) {
        const { width, pixels } = readPicture(fileIn(folder, name));
        const colours = Buffer.from(pixels.filter((_, at) => at % 4 < 3));
        expect([name, width, colours.equals(readFileSync(join(folder, `${name}.rgb`)))]).toEqual([
          name,
          38,
          true,
        ]);
        const bytes = readFileSync(join(folder, name));
        expect(() => readPicture(fileOf([bytes.subarray(0, bytes.length - 30)]))).toThrow(
          /cut short/,
        );
      }
    });
  },
);

describeWith('python3-nibabel', works(PYTHON, '-c', 'import nibabel'), 'volumes', () => {
  test('from NiBabel have their values, order and spacing', () => {
    const folder = project();
    const write = `
import nibabel, numpy
data = numpy.fromfunction(lambda i, j, k: i + 4 * j + 12 * k, (4, 3, 2))
affine = numpy.diag([0.5, 1, 2, 1])
nibabel.AnalyzeImage(data.astype('uint8'), affine).to_filename('a.hdr')
nibabel.AnalyzeImage(data.astype('float32'), affine, nibabel.AnalyzeHeader(endianness='>')).to_filename('b.hdr')
scaled = nibabel.Nifti1Image(data, affine)
scaled.set_data_dtype('int16')
scaled.to_filename('c.nii')`;
    execFileSync(PYTHON, ['-c', write], { cwd: folder });
    for (const name of ['a.hdr', 'b.hdr', 'c.nii']) {
      const { values, max } = readVoxels(
        fileIn(folder, name.replace('hdr', 'img')),
        readVolumeHeader(fileIn(folder, name)),
      );
      expect([max, [...values]]).toEqual([
        [0.75, 1, 1],
        Array.from({ length: 24 }, (_, at) => expect.closeTo(at, 2)),
      ]);
    }
  });
});
