import { spawnSync } from 'node:child_process';

/** Windows has no process groups, and no signal that asks a program to stop. */
export function hasGroups(): boolean {
  return process.platform !== 'win32';
}

/** Signals a tool and whatever it has started, which for a .cmd file is the program itself. */
export function signalTree(pid: number, name: NodeJS.Signals): void {
  try {
    if (hasGroups()) process.kill(-pid, name);
    else spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
  } catch {
    // Nothing is left of the group.
  }
}
