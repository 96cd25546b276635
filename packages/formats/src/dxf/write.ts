import { gap2, isCircular, principalForm, type PlaneCurve } from '@fieldline/mesh';
import { printable } from '@fieldline/script';
import Writer from 'dxf-writer';
import { REGION_COMMENT, type Layer } from './drawing.ts';

/** The library has these, but does not declare them. */
interface CurveWriter {
  drawEllipse(
    x: number,
    y: number,
    axisX: number,
    axisY: number,
    ratio: number,
    from: number,
    to: number,
  ): void;
  drawSpline(points: unknown, degree: number, knots: unknown, weights: unknown): void;
}

export function writeDxf(layers: readonly Layer[]): string {
  const writer = new Writer();
  layers.forEach(({ name, strokes }, at) => {
    writer.addLayer(name, 1 + (at % 6), 'CONTINUOUS').setActiveLayer(name);
    for (const { curve } of strokes) draw(writer as Writer & CurveWriter, curve);
  });
  const comments = layers.map(({ name, region }) =>
    region
      ? `999\n${REGION_COMMENT} ${name} ${region.filled ? 'filled' : 'open'} ${printable(region.name)}\n`
      : '',
  );
  return `${comments.join('')}${writer.toDxfString()}\n`;
}

function draw(writer: Writer & CurveWriter, curve: PlaneCurve): void {
  if (curve.kind === 'spline')
    return writer.drawSpline(curve.points, curve.degree, curve.knots, curve.weights);
  if (curve.kind === 'line') {
    if (gap2(curve.start, curve.end) === 0) writer.drawPoint(...curve.start);
    else writer.drawLine(...curve.start, ...curve.end);
    return;
  }
  const { centre, u, v, from, to } = principalForm(curve);
  const [radius, bearing] = [Math.hypot(...u), Math.atan2(u[1], u[0])];
  const degrees = (angle: number): number =>
    ((((180 / Math.PI) * (angle + bearing)) % 360) + 360) % 360;
  if (!isCircular(curve)) writer.drawEllipse(...centre, ...u, Math.hypot(...v) / radius, from, to);
  else if (to - from > 2 * Math.PI - 1e-9) writer.drawCircle(...centre, radius);
  else writer.drawArc(...centre, radius, degrees(from), degrees(to));
}
