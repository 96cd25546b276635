export const STYLE = `
  body { margin: 0; background: #f5f6f8; color: #1f2430; font: 15px/1.5 system-ui, sans-serif; }
  main { max-width: 1120px; margin: 0 auto; padding: 24px 20px 60px; }
  h1 { margin: 0 0 4px; font-size: 26px; }
  h2 { margin: 32px 0 10px; font-size: 19px; }
  .lead, .note, figcaption, footer { color: #5b6372; }
  footer { margin-top: 32px; font-size: 13px; }
  .wide { overflow: auto; max-height: 80vh; background: white; border: 1px solid #dfe2e8; border-radius: 6px; }
  table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
  th, td { padding: 6px 12px; text-align: left; vertical-align: top; border-bottom: 1px solid #eceef2; }
  th { position: sticky; top: 0; background: #eceef2; font-size: 13px; }
  .badge { padding: 1px 9px; border-radius: 10px; background: #e4e7ec; font-size: 13px; font-weight: 600; white-space: nowrap; }
  .ran, .ok, .met, .converging { background: #d8f0de; color: #14602b; }
  .cached { background: #dde9fb; color: #1c4a8f; }
  .failed, .missed, .unsettled { background: #fbdedc; color: #9a1c13; }
  .pictures { display: flex; flex-wrap: wrap; gap: 14px; align-items: flex-start; }
  figure { max-width: min(100%, 532px); margin: 0; padding: 8px; background: white; border: 1px solid #dfe2e8; border-radius: 6px; }
  img { display: block; max-width: 100%; max-height: 560px; }
  figcaption { padding-top: 4px; font-size: 13px; overflow-wrap: anywhere; }
  details { margin: 8px 0; padding: 8px 14px; background: white; border: 1px solid #dfe2e8; border-radius: 6px; }
  summary { cursor: pointer; font-weight: 600; }
  dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(310px, 1fr)); gap: 0 28px; margin: 8px 0; }
  dl div { display: flex; justify-content: space-between; gap: 12px; border-bottom: 1px solid #eceef2; }
  dd { margin: 0; font-variant-numeric: tabular-nums; }
  pre { margin: 8px 0; padding: 10px 14px; overflow: auto; border-left: 4px solid #c9372c; background: #fff6f5; }
  pre.warning { border-color: #d99a00; background: #fffaeb; white-space: pre-wrap; }
`;
