/** Lets a phone keep the remote on its home screen. */
export const MANIFEST = {
  id: "/remote",
  name: "Raindrop demo remote",
  short_name: "Demo remote",
  start_url: "/remote",
  scope: "/remote",
  display: "standalone",
  background_color: "#0d1220",
  theme_color: "#0d1220",
  icons: [
    // icon.png is icon.svg at 512 pixels, since iOS takes no SVG. The drop lies within a mask's safe zone.
    { src: "/remote/icon.png", type: "image/png", sizes: "512x512", purpose: "any maskable" },
    { src: "/remote/icon.svg", type: "image/svg+xml", sizes: "any" },
  ],
};
