import manifest from "../package.json" with { type: "json" };

export const PRODUCT: string = manifest.name;
export const VERSION: string = manifest.version;
export const USER_AGENT = `${PRODUCT}/${VERSION}`;
