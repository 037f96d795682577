/** A screen of its own, with a window manager, a real keyboard and a real mouse. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { until } from "../support/wait.ts";

export const SCREEN = { width: 1600, height: 900 };

/** Whatever this process starts from now on appears there. */
export async function startDesktop() {
  const children = [];
  const start = async (command, args, stdio = ["ignore", "ignore", "ignore"]) => {
    const child = spawn(command, args, { stdio });
    await once(child, "spawn").catch(() => {
      throw new Error(`The headed tests need ${command}. Install xvfb, openbox, xdotool, x11-utils and imagemagick.`);
    });
    const exited = once(child, "exit");
    const stop = () => child.kill() && exited;
    children.unshift(stop);
    return { child, stop };
  };
  const run = async (command, ...args) =>
    (await promisify(execFile)(command, args.map(String), { timeout: 20_000 })).stdout.trim();
  const xdotool = (...args) => run("xdotool", ...args);

  // Xvfb picks a free display, and writes its number once it is ready.
  const screen = ["-screen", "0", `${SCREEN.width}x${SCREEN.height}x24`, "-nolisten", "tcp", "-noreset"];
  const { child } = await start("Xvfb", ["-displayfd", "1", ...screen], ["ignore", "pipe", "ignore"]);
  const DISPLAY = `:${String(await once(child.stdout, "data")).trim()}`;
  Object.assign(process.env, { DISPLAY, WAYLAND_DISPLAY: "", XDG_SESSION_TYPE: "x11" });
  await start("openbox", []);
  await until(() => xdotool("get_num_desktops").catch(() => false), "openbox");

  const search = async (...how) => (await xdotool("search", ...how).catch(() => "")).split("\n").filter(Boolean);
  const desktop = {
    start,
    xdotool,
    /** The ids of the windows on screen whose title matches. */
    windows: (title) => search("--onlyvisible", "--name", title),
    window: (title) => until(async () => (await desktop.windows(title))[0], `a window named ${title}`),
    /** The window that has the keyboard. */
    active: () => xdotool("getactivewindow").catch(() => ""),
    /** As a click on its title bar does: the page gets no input. */
    async activate(window) {
      await xdotool("windowactivate", window);
      await until(async () => (await desktop.active()) === window, "the window to take the keyboard");
    },
    async place(window, x, y, width, height) {
      await xdotool("windowsize", window, width, height, "windowmove", window, x, y);
      await until(async () => (await xdotool("getwindowgeometry", window)).includes(`${width}x${height}`), "its size");
    },
    click: (window, x, y) => xdotool("mousemove", "--window", window, x, y, "click", 1),
    /** The share of this part of a window that isn't white on the screen, with whatever lies over it. */
    async inked(window, x, y, width, height) {
      const corner = Array.from((await run("xwininfo", "-id", window)).matchAll(/Absolute upper-left .: +(\d+)/g));
      const crop = `${width}x${height}+${Number(corner[0][1]) + x}+${Number(corner[1][1]) + y}`;
      const measure = ["-colorspace", "Gray", "-threshold", "98%", "-format", "%[fx:1-mean]", "info:"];
      return Number(await run("convert", "x:root", "-crop", crop, ...measure));
    },
    /** Another program, along the foot of the screen. */
    async notes() {
      const before = await desktop.windows("^notes$");
      const { stop } = await start("xmessage", ["-title", "notes", "-geometry", "600x60+0-0", "Speaker's notes"]);
      const isNew = async () => (await desktop.windows("^notes$")).find((id) => !before.includes(id));
      return { window: await until(isNew), stop };
    },
    async close() {
      for (const stop of children.splice(0)) await stop();
    },
  };
  return desktop;
}
